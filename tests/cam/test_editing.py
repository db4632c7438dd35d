"""`edit_operation` gives the program that `make_job` would have made."""

import pytest

import ContourWorkbench as contour
from support.documents import show
from support.machining import plate


def commands(operation):
    return [command.toGCode() for command in operation.Path.Commands if command.Name[0] != "("]


@pytest.mark.parametrize(
    ("side", "changes"),
    [
        ("outside", {"side": "inside", "tool_diameter": 8, "feed": 900, "plunge_feed": 300}),
        ("outside", {"depth": None, "thickness": 5, "tabs": 2, "step_down": 2}),
        ("pocket", {"step_over": 80, "depth": "0.1 in", "relief": "dogbone"}),
    ],
)
def test_an_edited_operation_is_as_a_new_one(doc, side, changes):
    source, first = show(doc, plate()), {"side": side, "tool_diameter": 6, "depth": 2}
    job = contour.make_job(source, **first)
    edited = contour.edit_operation(job.Operations.Group[0], **changes)
    fresh = contour.make_job(source, **(first | changes))
    assert commands(edited) == commands(fresh.Operations.Group[0])
    assert len(job.Tools.Group) == 1


@pytest.mark.parametrize(
    ("changes", "count"), [({"tabs": 0}, 0), ({"tabs": 5}, 5), ({"lead": 1}, 1)]
)
def test_a_number_of_tabs_gives_up_the_places_that_were_chosen(doc, changes, count):
    source = show(doc, plate())
    contour.make_job(source, "outside", tool_diameter=3, depth=2, tab_positions=[(30, 0)])
    assert len(contour.edit_operation(doc.MachineOutline, **changes).PlacedTabs) == count


def test_a_shared_tool_stays_as_it_is_for_the_other_operation(doc):
    source = show(doc, plate())
    job = contour.make_job(source, tool_diameter=3, depth=1)
    contour.make_job(source, "outside", tool_diameter=3, depth=2, job=job)
    other, edited = job.Operations.Group
    contour.edit_operation(edited, feed=900)
    contour.edit_operation(edited, tool_diameter=6)
    tools = [operation.ToolController for operation in (other, edited)]
    found = [(one.ToolNumber, one.Tool.Diameter.Value, one.HorizFeed.Value) for one in tools]
    assert found == [(1, 3, pytest.approx(10)), (2, 6, pytest.approx(15))]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"side": "pocket"}, "another kind"),
        ({"deep": 2}, "no setting 'deep'"),
        ({"depth": -1}, "depth must be"),
        ({"depth": None}, "give a depth"),
    ],
)
def test_a_change_without_meaning_is_refused(doc, changes, message):
    job = contour.make_job(show(doc, plate()), tool_diameter=3, depth=1)
    with pytest.raises(contour.ContourError, match=message):
        contour.edit_operation(doc.MachineOutline, **changes)
    assert doc.MachineOutline.Depth.Value == 1
    with pytest.raises(contour.ContourError, match="operation must be"):
        contour.edit_operation(job, depth=2)
