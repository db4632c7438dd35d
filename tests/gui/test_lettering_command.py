"""The Lettering command, through its button and panel."""

import Part
from FreeCAD import Vector

from support import window
from support.documents import show

COMMAND = "Contour_Lettering"


def test_text_and_font_are_chosen_in_the_panel_and_the_font_is_remembered(doc):
    oval = show(doc, Part.Ellipse(Vector(), 120, 70).toShape())
    panel = window.press(COMMAND, oval)
    panel.fields["Text"].widget.setPlainText('Bo"b\nI')
    window.enter(panel, "Font", "DejaVu Sans Bold")
    window.enter(panel, "Side", "inside")
    window.click("Ok")
    letters = doc.Lettering
    assert (letters.Text, letters.Font, len(letters.Shape.Wires)) == (
        'Bo"b\nI',
        "DejaVu Sans Bold",
        10,
    )
    assert oval.Visibility
    assert 0 < letters.Shape.BoundBox.YMin < letters.Shape.BoundBox.YMax < 71
    assert "make_lettering('Bo\"b\\nI', 'DejaVu Sans Bold'" in window.console_text()
    assert window.press(COMMAND).obj.Font == "DejaVu Sans Bold"
    window.click("Cancel")


def test_a_missing_glyph_is_named_and_keeps_the_panel_open(doc):
    panel = window.press(COMMAND)
    panel.fields["Text"].widget.setPlainText("\u4e2d")
    window.click("Ok")
    assert "U+4E2D" in panel.message.text()
    window.click("Cancel")
    assert doc.Objects == []
