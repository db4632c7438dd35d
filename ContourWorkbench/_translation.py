"""Marks text for translation, under the names that Qt's `lupdate` looks for."""

_TRADE_WORDS = {
    "finish": "Finishing pass",
    "pieces": "Segments",
    "relief": "Corner relief",
    "shortest_piece": "Shortest segment",
    "tbone": "T-bone",
}
"""Captions that say more to a machinist than their keywords."""


def QT_TRANSLATE_NOOP(context: str, text: str) -> str:
    """Text that FreeCAD translates when it shows it: tooltips, menus and command names."""
    return text


def translate(context: str, text: str) -> str:
    """Text in the user's language."""
    import FreeCAD

    return FreeCAD.Qt.translate(context, text) if FreeCAD.GuiUp else text


def caption(name: str) -> str:
    """A keyword or a choice in English words: "shrink_to_fit" is "Shrink to fit"."""
    return _TRADE_WORDS.get(name) or name[:1].upper() + name[1:].replace("_", " ")
