"""Depth shows what is cut, also after CAM's Final depth is given a value of its own."""

import pytest
from pytest import approx

import ContourWorkbench as contour
from support.documents import SQUARE, polygon, show


@pytest.mark.parametrize("side", ["on", "pocket"])
@pytest.mark.parametrize(("formula", "cut"), [(None, 4), ("OpFinalDepth + 3 mm", 5)])
def test_the_depth_that_was_given_last_is_shown_and_cut(doc, side, formula, cut):
    job = contour.make_job(show(doc, polygon(SQUARE)), side, tool_diameter=2, depth=8)
    (operation,) = job.Operations.Group
    proxy = operation.Proxy
    operation.setExpression("FinalDepth", formula)
    operation.FinalDepth = -4
    for _ in range(2):
        doc.recompute()
        assert proxy.settings(operation).depth == cut == approx(-operation.Path.BoundBox.ZMin)
        assert formula or operation.Depth.Value == cut
        proxy.configure(operation, proxy.settings(operation)._replace(direction="conventional"))
    proxy.configure(operation, proxy.settings(operation)._replace(depth=6))
    doc.recompute()
    assert operation.Depth.Value == 6 == approx(-operation.Path.BoundBox.ZMin)
