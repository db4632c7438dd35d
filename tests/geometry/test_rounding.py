import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ContourWorkbench.geometry import ContourError, Outline, frame_of, round_corners
from ContourWorkbench.geometry.outlines.rounding.corners import Growth, StraightCorner
from ContourWorkbench.geometry.outlines.rounding.fair_share import Frame, fair_share
from ContourWorkbench.geometry.outlines.rounding.fillets import with_fillets
from ContourWorkbench.geometry.outlines.rounding.planar import PlanarFrame
from ContourWorkbench.geometry.outlines.rounding.radii import RoundingOptions

approx = pytest.approx
SQUARE = Outline([(0, 0), (10, 0), (10, 10), (0, 10)], closed=True)
OBLONG = Outline([(0, 0), (40, 0), (40, 20), (0, 20)], closed=True)
STAIRS = Outline([(0, 0), (4, 0), (4, 10), (20, 10), (20, 30)])
HALF_DISC = Outline([(-10, 0), (10, 0)], [0, 1], closed=True)
RULES = [rule.value for rule in Growth]


@st.composite
def frames(draw, closed=None, curved=False):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    count = draw(st.integers(3, 12))
    closed = draw(st.booleans()) if closed is None else closed
    spans = count if closed else count - 1
    factors = random.uniform(-0.9, 0.9, spans) * (random.random(spans) < 0.6) * curved
    return Outline(random.uniform(-50, 50, (count, 2)), factors, closed=closed)


def arc_radii(outline):
    return np.abs(outline.spans[outline.bulges != 0].radii)


def radii_by_vertex(frame, asked="auto", **options):
    asked = [asked] * (len(frame) + (not frame.closed)) if not isinstance(asked, list) else asked
    return PlanarFrame(frame).rounded(asked, RoundingOptions(**options)).radii


def assert_same_shape(first, second, tolerance=1e-6):
    for one, other in ((first, second), (second, first)):
        samples = one.spans[:, None].points_at(np.linspace(0, 1, 5))
        assert other.distance_to(samples).max() < tolerance


def arc_runs(outline):
    """The lengths of the runs of arcs in a closed outline."""
    kinds = "".join("a" if bulge else " " for bulge in outline.bulges)
    cut = kinds.find(" ")
    return [len(run) for run in (kinds[cut:] + kinds[:cut]).split()]


class TestKramersObservations:
    @given(frames(closed=True))
    def test_1_no_corner_gets_less_than_its_first_fair_share(self, frame):
        lengths = frame.spans.lengths
        least = np.minimum(lengths, np.roll(lengths, 1)) / 2 / np.tan(np.abs(frame.turns) / 2)
        assert (arc_radii(round_corners(frame)) >= least * (1 - 1e-9)).all()

    @given(st.integers(3, 200), st.floats(0.01, 1e6), st.sampled_from(RULES))
    def test_2_a_regular_polygon_becomes_a_circle(self, count, size, rule):
        polygon = Outline(size * np.exp(1j * math.tau * np.arange(count) / count), closed=True)
        circle = round_corners(polygon, growth=rule)
        assert len(circle) == count
        assert circle.spans.radii == approx(size * math.cos(math.pi / count))

    @given(frames(closed=True), st.sampled_from(RULES))
    def test_3_every_arc_is_attached_to_another(self, frame, rule):
        assert min(arc_runs(round_corners(frame, growth=rule))) >= 2

    @given(frames(closed=True).filter(lambda frame: len(frame) % 2))
    def test_4_an_odd_frame_has_three_arcs_in_a_row(self, frame):
        assert max(arc_runs(round_corners(frame))) >= 3


@pytest.mark.parametrize("curved", [False, True])
class TestKramersInvariances:
    @given(data=st.data(), rule=st.sampled_from(RULES), angle=st.floats(0, 7))
    def test_rotation_translation_and_mirroring(self, curved, data, rule, angle):
        def move(outline):
            return outline.rotated(angle).mirrored().translated((1000, -300))

        frame = data.draw(frames(curved=curved))
        rounded = round_corners(frame, growth=rule)
        assert_same_shape(round_corners(move(frame), growth=rule), move(rounded), 1e-4)

    @given(data=st.data(), rule=st.sampled_from(RULES), rounding=st.sampled_from([40, 100]))
    def test_reversal(self, curved, data, rule, rounding):
        frame = data.draw(frames(curved=curved))
        forward, backward = (
            round_corners(one, growth=rule, rounding=rounding) for one in (frame, frame.reversed())
        )
        assert_same_shape(forward, backward, 1e-4)

    @given(data=st.data(), start=st.integers(1, 11))
    def test_circular_permutation(self, curved, data, start):
        frame = data.draw(frames(closed=True, curved=curved))
        assert_same_shape(round_corners(frame.started_at(start)), round_corners(frame))


@given(frames(curved=True), st.sampled_from(RULES), st.sampled_from(["auto", 0.5, 8]))
def test_every_joint_is_tangent(frame, rule, radius):
    rounded = round_corners(frame, radius, growth=rule, shrink_to_fit=True)
    assert np.abs(rounded.turns).max() < 1e-6
    assert rounded.closed == frame.closed


def test_figure_7_leaves_the_top_arc_unattached():
    triangle = Outline([(0, 0), (4, 0), (2, 2 * math.sqrt(3))], closed=True)
    frame = Frame([4, 4, 4], [StraightCorner(math.tau / 3)] * 3)
    setbacks = fair_share(frame, shares=[(3, 2), (2, 3), (1, 1)])
    assert np.array(setbacks) == approx(np.array([(2, 2), (2, 2), (1, 1)]))
    assert sorted(arc_runs(with_fillets(triangle, setbacks))) == [1, 2]
    assert arc_runs(with_fillets(triangle, fair_share(frame))) == [3]


def test_shares_that_overlap_give_way():
    frame = Frame([10, 10, 10], [None, StraightCorner(1), StraightCorner(1), None])
    assert fair_share(frame, shares=[(0, 0), (4, 4), (8, 8), (0, 0)])[1:3] == [(4, 4), (6, 6)]
    assert fair_share(frame, shares=[(0, 0), (8, 8), (8, 8), (0, 0)])[1:3] == [(5, 5), (5, 5)]


def test_the_ends_of_an_open_frame_give_up_their_whole_arm():
    assert radii_by_vertex(STAIRS) == approx([0, 4, 6, 10, 0])


def test_the_percentage_scales_only_automatic_radii():
    asked = [4, "auto", "auto", "auto"]
    assert radii_by_vertex(OBLONG, asked, fraction=0.4) == approx([4, 4, 4, 6.4])
    assert round_corners(SQUARE, rounding=0) == SQUARE


@pytest.mark.parametrize("bulge", [0, 0.1])
def test_growth_rules_keep_their_measure_equal(bulge):
    frame = Outline([(-100, 0), (0, 0), (6, 8), (-50, 90)], [0, bulge, 0])

    def fillets(rule):
        return round_corners(frame, growth=rule).spans[1:3]

    assert abs(fillets("radius").radii[0]) == approx(abs(fillets("radius").radii[1]))
    first, second = np.abs(fillets("centre_distance").centres - frame.vertices[1:3])
    assert first == approx(second)
    radii = radii_by_vertex(frame, growth=Growth.AREA)
    first, second = (
        frame.area - round_corners(frame, radii * (np.arange(4) == vertex)).area
        for vertex in (1, 2)
    )
    assert first == approx(second)


class TestJoins:
    def test_chains_resolve_from_their_anchor(self):
        assert radii_by_vertex(STAIRS, "join_back") == approx([0, 4, 6, 10, 0])
        assert radii_by_vertex(STAIRS, [0, "join_ahead", "join_ahead", 9, 0]) == approx(
            [0, 3, 7, 9, 0]
        )
        assert radii_by_vertex(SQUARE, ["join_back", "join_back", 3, "join_back"]) == approx(
            [3, 7, 3, 7]
        )

    @pytest.mark.parametrize(
        ("asked", "message"),
        [
            ("join_back", "give one of them a length"),
            ([1, "join_ahead", "join_back", 1], "cannot join point 2, which is join_back"),
            (["auto", "join_back", 1, 1], "cannot join point 0, which is auto"),
            ([1, "join_back", 5, 1], r"point 1 \(10, 0\).*largest radius that fits is 5 mm"),
        ],
    )
    def test_illegal_mixes_are_explained(self, asked, message):
        with pytest.raises(ContourError, match=message):
            round_corners(SQUARE, asked)


class TestFitting:
    def test_radii_that_just_fit_leave_no_line(self):
        assert round_corners(SQUARE.rotated(0.7), 5).spans.radii == approx([5] * 4)

    def test_the_limit_is_named(self):
        with pytest.raises(ContourError, match=r"radius 6 mm does not fit.* is 5 mm"):
            round_corners(SQUARE, 6)
        with pytest.raises(ContourError, match=r"point 2 \(10, 10\).* is 8 mm"):
            round_corners(SQUARE, [2, 2, 9, 2])

    @given(frames(closed=True, curved=True))
    def test_the_named_limit_fits_and_is_the_largest(self, frame):
        with pytest.raises(ContourError) as refusal:
            round_corners(frame, 1e9)
        limit = float(str(refusal.value).split("fits is ")[1].split()[0])
        assert radii_by_vertex(frame, limit)[PlanarFrame(frame).corners] == approx(limit)
        with pytest.raises(ContourError):
            round_corners(frame, limit * 1.02)

    def test_shrinking_keeps_what_fits(self):
        assert radii_by_vertex(SQUARE, 6, shrink_to_fit=True) == approx([5] * 4)
        assert radii_by_vertex(STAIRS, 7, shrink_to_fit=True) == approx([0, 4, 6, 7, 0])
        asked = [50, "auto", "auto", "auto"]
        assert radii_by_vertex(SQUARE, asked, shrink_to_fit=True) == approx([5] * 4)

    def test_the_largest_radius_of_one_corner(self):
        frame, options = PlanarFrame(SQUARE), RoundingOptions()
        assert frame.largest_radius([1, 2, 3, "auto"], 0, options) == approx(8)
        assert frame.largest_radius([1, "join_back", "join_back", 4], 0, options) == approx(6)


class TestArcs:
    def test_a_line_and_an_arc_in_either_order(self):
        spans = round_corners(HALF_DISC, 2).spans
        centres = spans[np.abs(spans.radii - 2) < 1e-9].centres
        assert centres == approx([-math.sqrt(60) + 2j, math.sqrt(60) + 2j])

    def test_two_arcs(self):
        lens = Outline([(0, -4), (0, 4)], [0.5, 0.5], closed=True)  # radius 5, centres 6 apart
        spans = round_corners(lens, 1).spans
        centres = spans[np.abs(spans.radii - 1) < 1e-9].centres
        assert centres == approx([-math.sqrt(7) * 1j, math.sqrt(7) * 1j])

    def test_no_bubble_is_wider_than_the_gap_between_its_arms(self):
        with pytest.raises(ContourError, match="is 5 mm"):
            round_corners(HALF_DISC, 5.1)
        assert round_corners(HALF_DISC).area == approx(25 * math.pi)

    @pytest.mark.parametrize("tilt", [-1e-5, 0, 1e-5])
    def test_a_cusp(self, tilt):
        horn = Outline([(10, 10 * tilt), (0, 0), (4, 4)], [0, math.tan(math.pi / 8)])
        for frame in (horn, horn.reversed(), horn.mirrored()):
            rounded = round_corners(frame, 0.25)
            assert abs(rounded.spans[1].centres.real) == approx(2, abs=1e-3)
            assert np.abs(rounded.turns).max() < 1e-9

    def test_tangent_arcs_pass_through(self):
        for outline in (round_corners(OBLONG, 3), Outline.circle((0, 0), 2)):
            again = round_corners(outline, 7)
            assert len(again) == len(outline)
            assert_same_shape(again, outline, 1e-12)

    def test_doubling_back_is_refused(self):
        with pytest.raises(ContourError, match="doubles back"):
            round_corners(Outline([(0, 0), (10, 0), (5, 0)]))


def test_vertices_within_a_line_or_an_arc_change_nothing():
    oblong = Outline([(7, 0), (40, 0), (40, 3), (40, 9), (40, 20), (0, 20), (0, 0)], closed=True)
    assert_same_shape(round_corners(oblong.rotated(1)), round_corners(OBLONG.rotated(1)))
    eighth = math.tan(math.pi / 8)
    half_disc = Outline([(-10, 0), (10, 0), (0, 10)], [0, eighth, eighth], closed=True)
    assert_same_shape(round_corners(half_disc, 4), round_corners(HALF_DISC, 4))


def test_a_gentle_curve_of_many_lines_is_not_straightened():
    arc = Outline(1e4 * np.exp(1e-4j * np.arange(200)))
    assert np.abs(round_corners(arc).spans.midpoints) == approx(1e4, abs=1e-4)


@given(frames(curved=True))
def test_rounding_the_frame_of_an_outline_gives_it_back(outline):
    for shape in (outline, round_corners(outline, rounding=70)):
        frame, radii = frame_of(shape)
        assert not frame.bulges.any()
        assert_same_shape(round_corners(frame, radii), shape, 1e-5)


def test_frames_of_a_rounded_oblong_and_a_circle():
    assert_same_shape(frame_of(round_corners(OBLONG, 3))[0], OBLONG)
    assert_same_shape(frame_of(Outline.circle((5, 5), 5))[0], SQUARE)
