"""A program that would spoil the work is never written.

FreeCAD's dress-ups fail without a word, so the faults are put straight into a finished toolpath.
"""

import numpy as np
import Path
import pytest

import ContourWorkbench as contour
from support.documents import polygon, show
from support.machining import cut_points, plate, refused

WINDOW = [(15, 10), (45, 10), (45, 30), (15, 30)]
DEPTH = 6
RADIUS = 2


@pytest.fixture
def job(doc):
    source = show(doc, plate(polygon(WINDOW)))
    return contour.make_job(source, "outside", tool_diameter=2 * RADIUS, depth=DEPTH, step_down=2)


def rewrite(job, change):
    """Pass each command of the last operation through `change`, and leave the Job up to date."""
    entry = job.Operations.Group[-1]
    commands = [
        command if command.Name.startswith("(") else change(command.Name, command.Parameters)
        for command in entry.Path.Commands
    ]
    entry.Path = Path.Path(commands)
    for obj in job.Document.Objects:
        obj.purgeTouched()


def with_heights(height_for):
    def change(name, words):
        return Path.Command(name, words | ({"Z": height_for(words["Z"])} if "Z" in words else {}))

    return change


@pytest.mark.parametrize("dressup", [None, "ramp", "tags"])
def test_rewriting_a_toolpath_is_no_fault_in_itself(job, run, dressup):
    if dressup:
        contour.add_dressup(job, dressup)
    before = cut_points(run(job))
    rewrite(job, Path.Command)
    assert cut_points(run(job)) == pytest.approx(before)


def test_a_rapid_move_along_the_cut_is_refused(job, tmp_path):
    def hurry(name, words):
        at_floor = name == "G1" and words["Z"] == pytest.approx(-DEPTH)
        return Path.Command("G0" if at_floor else name, words)

    rewrite(job, hurry)
    refused(job, tmp_path, "(?i)rapid")


def test_a_rapid_move_across_the_top_of_the_part_is_refused(job, tmp_path):
    rewrite(job, with_heights(lambda z: min(z, -0.5)))
    refused(job, tmp_path, "(?i)rapid")


@pytest.mark.parametrize("feed", [{}, {"F": 0}], ids=["missing", "zero"])
def test_a_cut_without_a_feed_is_refused(job, tmp_path, feed):
    def without_feed(name, words):
        rest = {word: value for word, value in words.items() if word != "F"}
        return Path.Command(name, rest | feed if "F" in words else words)

    rewrite(job, without_feed)
    refused(job, tmp_path, "(?i)feed")


@pytest.mark.parametrize("error", [-0.5, 0.5], ids=["too deep", "too shallow"])
def test_a_dress_up_that_misses_the_depth_is_refused(job, tmp_path, error):
    contour.add_dressup(job, "ramp")
    rewrite(job, with_heights(lambda z: z * (DEPTH - error) / DEPTH if z < 0 else z))
    refused(job, tmp_path, "(?i)depth|deep|shallow|below|uncut")


def test_dogbones_on_the_wrong_side_are_refused(doc, job, tmp_path, run):
    bones = contour.add_dressup(job, "dogbone")
    run(job)
    bones.Side = {"Left": "Right", "Right": "Left"}[bones.Side]
    doc.recompute()
    refused(job, tmp_path, "(?i)side|corner|into the part")


@pytest.mark.parametrize("lost", [0, 2])
def test_one_tag_cut_away_is_refused(job, tmp_path, lost):
    tags = contour.add_dressup(job, "tags", count=3, width=4, height=1.5)
    tag = tags.Positions[lost]
    here = {"X": np.inf, "Y": np.inf}

    def through_the_tag(name, words):
        here.update(words)
        over_tag = np.hypot(here["X"] - tag.x, here["Y"] - tag.y) < 5 * RADIUS
        lifted = words.get("Z") == pytest.approx(1.5 - DEPTH)
        return Path.Command(name, words | ({"Z": -DEPTH} if over_tag and lifted else {}))

    rewrite(job, through_the_tag)
    refused(job, tmp_path, r"(?i)\bta[gb]s?\b")
