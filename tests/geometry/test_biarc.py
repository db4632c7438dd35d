"""The biarc against the closed forms of Sabin 2.3 and Kramer IV.3."""

import numpy as np
import pytest

from ContourWorkbench.geometry.outlines.biarc import biarcs, chain, end_angles, fair_joints


def random_angles(largest=2.8, count=2000):
    return np.random.default_rng(1).uniform(-largest, largest, (2, count))


def unit_biarcs(first, last, joints):
    return biarcs(np.array(0j), np.array(1 + 0j), first, last, joints)


@pytest.mark.parametrize("joints", [0.5, 0.1, "fair"])
def test_the_arcs_meet_the_tangents_and_each_other(joints):
    first, last = random_angles()
    pairs = unit_biarcs(first, last, fair_joints(first, last) if joints == "fair" else joints)
    assert pairs[:, 0].start_tangents == pytest.approx(np.exp(1j * first))
    assert pairs[:, 1].end_tangents == pytest.approx(np.exp(1j * last))
    assert pairs[:, 0].end_tangents == pytest.approx(pairs[:, 1].start_tangents)


def test_fair_joints_and_curvatures_are_sabins():
    first, last = random_angles()
    sense = np.sign(first)
    median = np.arctan2(-2 * sense * np.sin(first) * np.sin(last), sense * np.sin(first + last))
    a, b, c = first / 2, last / 2, np.where(first * last > 0, median, 0) / 2
    pairs = unit_biarcs(first, last, fair_joints(first, last))
    assert pairs[:, 0].end_tangents == pytest.approx(np.exp(2j * c))
    factor = -2 * np.sin(b - a)
    assert pairs[:, 0].curvatures == pytest.approx(factor * np.sin(a - c) / np.sin(b + c))
    assert pairs[:, 1].curvatures == pytest.approx(factor * np.sin(b - c) / np.sin(a + c))


def test_fair_joints_inflect_only_where_the_tangents_demand_it():
    first, last = random_angles()
    bulges = unit_biarcs(first, last, fair_joints(first, last)).bulges
    assert np.array_equal(bulges[:, 0] * bulges[:, 1] < 0, first * last > 0)


def test_the_fair_joint_has_kramers_least_ratio_of_radii():
    start, end = np.array(0j), np.array(2 + 1j)
    angles = end_angles(end - start, np.array(1 + 0j), np.array(1j))
    radii = biarcs(start, end, *angles, fair_joints(*angles)).radii
    assert radii == pytest.approx([3.618034, 0.690983])
    others = biarcs(start, end, *angles, np.linspace(0.55, 0.95, 81)).radii
    assert np.abs(others[:, 0] / others[:, 1]).min() >= radii[0] / radii[1]


@pytest.mark.parametrize("difference", [0, 1e-15, 1e-9])
def test_parallel_tangents_give_a_symmetric_s(difference):
    first, last = np.array(0.7), np.array(0.7 + difference)
    pair = unit_biarcs(first, last, fair_joints(first, last))
    assert pair.ends[0] == pytest.approx(0.5)
    assert pair.curvatures == pytest.approx(np.array([-4, 4]) * np.sin(0.7))


def test_tangents_along_the_chord_give_lines_or_keep_the_margin():
    first, last = np.array([0, 0, 0.5]), np.array([0, 0.5, 0])
    joints = fair_joints(first, last, margin=0.1)
    assert joints == pytest.approx([0.5, 0.9, 0.1])
    assert chain(unit_biarcs(first, last, joints)).bulges[:2].tolist() == [0, 0]
