"""The manual's walk-throughs work as written, and leave the part that they promise."""

import numpy as np
import Part
import pytest
from pytest import approx

import ContourWorkbench as contour
from support import REPOSITORY, carving, curves, walkthroughs, window
from support.documents import line, polygon, show
from support.user import User, bold_words, report_view


@pytest.fixture
def user():
    before = len(report_view())
    yield User()
    assert "Traceback" not in report_view()[before:]


def assert_names_every_caption(page, user):
    assert user.captions - bold_words(REPOSITORY / "docs" / page) == set()


def left(program, points, diameter, **tool):
    return carving.heights(np.array(points, float), carving.chords(program), diameter, **tool)


def count_tabs(program, underside):
    """How often the cutter rises from the underside, and stays below the top."""
    moves = carving.chords(program)
    rises = (abs(moves[:, 2] - underside) < 1e-3) & (moves[:, 5] > underside + 0.5)
    return int((rises & (moves[:, 5] < underside + 4)).sum())


def test_a_bracket_from_a_sketch(user, doc, tmp_path):
    program = walkthroughs.bracket(user, doc, tmp_path)
    assert_names_every_caption("bracket.md", user)
    on_the_part, in_the_hole, off_the_corner = (45, 10), (24, 51.9), (0.9, 0.9)
    assert left(program, [on_the_part, in_the_hole], 3) == approx([0, -6])
    assert left(program, [off_the_corner], 3) < -3
    assert count_tabs(program, -6) == 4 and "F800" in program.read_text()


def test_a_part_from_a_body(user, doc, tmp_path):
    program = walkthroughs.body(user, doc, tmp_path)
    assert_names_every_caption("body-or-download.md", user)
    assert left(program, [(47, 25), (25, 25), (56, 25)], 6, top=10) == approx([10, 6, 0])
    assert count_tabs(program, 0) == 4
    pocket, cut_out = doc.Job.Operations.Group
    assert "floors" not in str(cut_out.Warnings)
    pocket.Active = False
    cut_out.touch()
    doc.recompute()
    assert "floors" in str(cut_out.Warnings)


def test_a_part_from_a_download(user, doc, tmp_path):
    program = walkthroughs.download(user, doc, tmp_path)
    assert_names_every_caption("body-or-download.md", user)
    part, hole, notch = left(program, [(50, 25), (15, 25), (75, 25)], 3)
    assert (part, hole) == approx((0, -6)) and notch < -3
    assert count_tabs(program, -6) == 4


def test_a_carved_sign(user, doc, tmp_path):
    letters, cut_out = walkthroughs.carved_sign(user, doc, tmp_path)
    assert_names_every_caption("carved-sign.md", user)
    assert doc.Lettering.Text == "BAKERY"
    assert -6 < carving.chords(letters)[:, 5].min() < -0.5
    assert count_tabs(cut_out, -12) == 4


def test_a_pocketed_engraved_and_tabbed_sign_takes_at_most_25_clicks(user, doc, tmp_path):
    letters = contour.make_lettering("HI", curves.SANS, 50)
    rule = show(doc, line((0, -10), (80, -10)), "Rule")
    border = show(doc, polygon([(-20, -25), (100, -25), (100, 70), (-20, 70)]), "Border")
    doc.saveAs(str(tmp_path / "sign.FCStd"))

    user.choose_workbench()
    user.select(letters)
    user.press("Machine Outline")
    user.choose("Side", "Pocket")
    user.fill("Tool diameter", 4)
    user.fill("Thickness", 10)
    user.fill("Depth", 3)
    user.unfold("Passes and feeds")
    user.fill("Step down", 2.5)
    user.fill("Feed", 900)
    user.ok()

    user.select(rule)
    user.press("Machine Outline")
    user.choose("Side", "On")
    user.fill("Depth", 0.5)
    user.ok()

    user.select(border)
    user.press("Machine Outline")
    user.choose("Side", "Outside")
    user.fill("Tabs", 4)
    user.ok()

    user.press("Export G-code")
    user.choose("Post-processor", "grbl")
    user.ok()

    assert user.clicks <= 25
    (program,) = [file for file in tmp_path.glob("sign.*") if file.suffix != ".FCStd"]
    in_a_stem = (letters.Shape.BoundBox.XMin + 3, 10)
    assert left(program, [in_a_stem, (40, -10), (40, 60)], 4) == approx([-3, -0.5, 0])
    assert count_tabs(program, -10) == 4


@pytest.mark.parametrize(
    ("points", "closed", "side"),
    [
        ([(0, 0), (30, 0)], False, "On"),
        ([(-20, -20), (20, -20), (20, 20), (-20, 20)], True, "Outside"),
        ([(-20, -20), (20, -20), (20, 20), (-20, 20), (-20, -19)], False, "Pocket"),
        ([(30, 0), (60, 0), (60, 30)], True, "Pocket"),
    ],
    ids=["a line", "a border", "an outline with a gap", "a neighbour"],
)
def test_the_side_is_guessed_only_where_it_is_plain(doc, points, closed, side):
    window.enter(
        window.press("Contour_MachineOutline", show(doc, Part.makeCircle(5))), "side", "pocket"
    )
    window.click("Ok")
    panel = window.press("Contour_MachineOutline", show(doc, polygon(points, closed)))
    assert panel.cut.widget("side").currentText() == side
