"""The kerning in an OpenType font's GPOS table, which FreeType does not read."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

_PAIR_ADJUSTMENT = 2
_LISTED_PAIRS = 1
_FALLBACK_SCRIPTS = ("latn", "DFLT")


def gpos_kerning(path: Path, pairs: Iterable[str]) -> dict[str, float] | None:
    """What is added between the two characters of each pair, in ems.

    None if the font has no such kerning that can be read. Its older `kern` table then counts.
    """
    try:
        from fontTools.ttLib import TTFont

        with TTFont(str(path), fontNumber=0, lazy=True) as font:
            if "GPOS" not in font:
                return None
            table, names, em = font["GPOS"].table, font.getBestCmap(), font["head"].unitsPerEm
            if all(record.FeatureTag != "kern" for record in table.FeatureList.FeatureRecord):
                return None
            return {pair: _shift(table, pair, names) / em for pair in pairs}
    except Exception:  # fontTools raises any kind for a damaged table, and the glyphs still serve
        return None


def _shift(table: Any, pair: str, names: dict[int, str]) -> int:
    first, second = (names[ord(character)] for character in pair)
    return sum(_adjustment(lookup, first, second) for lookup in _kern_lookups(table, pair))


def _kern_lookups(table: Any, pair: str) -> list[Any]:
    """Those for the script of these characters. Another script's may kern the same pair again."""
    from fontTools.unicodedata import ot_tags_from_script, script

    own = [tag for one in pair for tag in ot_tags_from_script(script(one)) if tag != "DFLT"]
    systems = {one.ScriptTag: one.Script.DefaultLangSys for one in table.ScriptList.ScriptRecord}
    system = next((systems[tag] for tag in (*own, *_FALLBACK_SCRIPTS) if systems.get(tag)), None)
    if system is None:
        return []
    features = [table.FeatureList.FeatureRecord[index] for index in system.FeatureIndex]
    kerns = [record.Feature for record in features if record.FeatureTag == "kern"]
    indices = {index for feature in kerns for index in feature.LookupListIndex}
    return [table.LookupList.Lookup[index] for index in indices]


def _adjustment(lookup: Any, first: str, second: str) -> int:
    """The first subtable that has the pair decides, so that exceptions overrule their classes."""
    for entry in lookup.SubTable:
        subtable = getattr(entry, "ExtSubTable", entry)
        kind = getattr(entry, "ExtensionLookupType", lookup.LookupType)
        if kind != _PAIR_ADJUSTMENT or first not in subtable.Coverage.glyphs:
            continue
        if subtable.Format == _LISTED_PAIRS:
            listed = subtable.PairSet[subtable.Coverage.glyphs.index(first)].PairValueRecord
            record = next((one for one in listed if one.SecondGlyph == second), None)
        else:
            row = subtable.Class1Record[subtable.ClassDef1.classDefs.get(first, 0)]
            record = row.Class2Record[subtable.ClassDef2.classDefs.get(second, 0)]
        if record is not None:
            return int(getattr(getattr(record, "Value1", None), "XAdvance", 0))
    return 0
