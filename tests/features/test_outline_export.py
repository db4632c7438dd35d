"""An exported file is the same outline to ezdxf, to FreeCAD's importers and to Import DXF."""

import math
import sys
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench import ContourError
from ContourWorkbench.geometry import Outline
from ContourWorkbench.shapes.write.wires import outlines_to_shape
from support import documents, judge
from support.documents import line, polygon, show
from support.regions import random_loop

ezdxf = pytest.importorskip("ezdxf")

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def part(doc):
    """Arcs both ways, half circles, a nearly full one, a flat one, a circle and an open path."""
    outlines = [
        random_loop(np.random.default_rng(3)),
        Outline([(100, 0), (130, 0), (130, 10), (100, 10)], [0, 1, 1e-4, 1], closed=True),
        Outline([(100, 40), (100, 40.5)], [-60, 0], closed=True),
        Outline.circle((150, -20), 4),
        Outline([(100, -30), (110, -30), (120, -20)], [0, 0.4]),
    ]
    return show(doc, outlines_to_shape(outlines), "Part")


def by_ezdxf(doc, path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes and document.units == 4
    edges = []
    for entity in document.modelspace():
        for one in entity.virtual_entities() if entity.dxftype() == "LWPOLYLINE" else [entity]:
            if one.dxftype() == "LINE":
                edges.append(line(one.dxf.start.xyz, one.dxf.end.xyz))
            elif one.dxftype() == "ARC":
                points = (Vector(*point) for point in one.vertices(one.angles(3)))
                edges.append(Part.Arc(*points).toShape())
            else:
                edges.append(Part.makeCircle(one.dxf.radius, Vector(*one.dxf.center)))
    return edges


def by_freecad(doc, path):
    before = set(doc.Objects)
    if path.suffix == ".dxf":
        documents.import_dxf(doc, path)
    else:
        import importSVG

        importSVG.insert(str(path), doc.Name)
    new = [obj for obj in doc.Objects if obj not in before and hasattr(obj, "Shape")]
    return [edge for obj in new for edge in obj.Shape.Edges]


def by_import_dxf(doc, path):
    (obj,) = contour.import_dxf(path)
    assert obj.Warnings == []
    return obj.Shape.Edges


@pytest.mark.parametrize(
    ("name", "read"),
    [("a.dxf", by_ezdxf), ("a.dxf", by_freecad), ("a.DXF", by_import_dxf), ("a.svg", by_freecad)],
)
def test_the_file_is_the_same_outline(doc, part, tmp_path, monkeypatch, name, read):
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "ezdxf", None)
        assert contour.export_outlines(part, tmp_path / name) == 0
    edges = read(doc, tmp_path / name)
    assert judge.deviation(edges, part.Shape.Edges, 0.03) < 1e-3


def test_one_entity_for_each_outline(doc, part, tmp_path):
    quarters = [
        Part.makeCircle(3, Vector(200, 0), Vector(0, 0, 1), a, a + 90) for a in range(0, 360, 90)
    ]
    sources = [part, show(doc, Part.Compound(quarters), "Hole")]
    contour.export_outlines(sources, tmp_path / "a.dxf")
    model = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    assert sorted(one.closed for one in model.query("LWPOLYLINE")) == [False, True, True, True]
    circles = {one.dxf.layer: one.dxf.radius for one in model.query("CIRCLE")}
    assert circles == approx({part.Label: 4, "Hole": 3}) and len(model) == 6
    contour.export_outlines(sources, tmp_path / "a.svg")
    svg = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert [len(svg.findall(f".//{SVG}{kind}")) for kind in ("path", "circle")] == [4, 2]
    commands = {word for path in svg.iter(f"{SVG}path") for word in path.get("d").split()}
    assert set(filter(str.isalpha, commands)) == {"M", "L", "A", "Z"}
    assert [svg.get("width"), svg.get("height")] == [
        f"{n}mm" for n in svg.get("viewBox").split()[2:]
    ]


def test_splines_are_fitted_within_the_tolerance(doc, tmp_path):
    ellipse = show(doc, Part.Ellipse(Vector(), 40, 15).toShape())
    deviation = contour.export_outlines(ellipse, tmp_path / "a.dxf", tolerance="0.002 in")
    measured = judge.deviation(by_ezdxf(doc, tmp_path / "a.dxf"), ellipse.Shape.Edges, 0.05)
    assert 0.01 < measured <= 0.0508 and deviation == approx(measured, rel=0.1)


@pytest.mark.parametrize(
    ("rotation", "level"),
    [(Rotation(30, 0, 0), True), (Rotation(30, 0, 180), True), (Rotation(0, 0, 90), False)],
)
def test_a_level_drawing_is_seen_from_above_and_another_in_its_plane(
    doc, part, tmp_path, rotation, level
):
    flat = part.Shape.Edges
    part.Placement = Placement(Vector(7, 8, 0), rotation)
    contour.export_outlines(part, tmp_path / "a.dxf")
    expected = part.Shape.Edges if level else flat
    assert judge.deviation(by_ezdxf(doc, tmp_path / "a.dxf"), expected, 0.03) < 1e-3


def test_an_edit_that_is_not_yet_recomputed_is_in_the_file(doc, tmp_path):
    rounded = contour.make_rounded(show(doc, Part.makePlane(40, 40)), 5)
    grown = contour.make_offset(rounded, 1)
    grown.Distance = 2
    contour.export_outlines(grown, tmp_path / "a.dxf")
    assert sum(edge.Length for edge in by_ezdxf(doc, tmp_path / "a.dxf")) == approx(
        120 + 14 * math.pi
    )


def test_labels_stay_text(doc, tmp_path):
    labels = ['"/><script>&', "a\n0\nEOF", "Tür Ж 板", "cut", "CUT", "Defpoints"]
    sources = [show(doc, Part.makeCircle(1, Vector(3 * index, 0))) for index in range(len(labels))]
    for source, label in zip(sources, labels, strict=True):
        source.Label = label
    contour.export_outlines(sources, tmp_path / "a.svg")
    groups = ElementTree.parse(tmp_path / "a.svg").getroot().findall(f"{SVG}g")
    shown = [group.get("{http://www.inkscape.org/namespaces/inkscape}label") for group in groups]
    assert shown == [label.replace("\n", "") for label in labels]
    contour.export_outlines(sources, tmp_path / "a.dxf")
    assert len(ezdxf.readfile(tmp_path / "a.dxf").modelspace()) == len(labels)
    FreeCAD.newDocument()
    read = [obj.Label for obj in contour.import_dxf(tmp_path / "a.dxf")]
    assert read == ["____script_&", "a_0_EOF", "Tür Ж 板", "cut", "CUT-2", "Defpoints-2"]


def test_a_refusal_leaves_the_files_as_they_were(doc, part, tmp_path):
    (tmp_path / "old.dxf").write_text("old")
    (tmp_path / "folder.svg").mkdir()
    bent = show(doc, polygon([(0, 0, 0), (9, 0, 0), (9, 9, 5), (0, 9, 0)]))
    for source, name, tolerance, cause in (
        (part, "a.pdf", 0.01, "must end in"),
        (part, "none/a.dxf", 0.01, "cannot be written"),
        (part, "folder.svg", 0.01, "cannot be written"),
        (part, "old.dxf", 0, "tolerance must be"),
        (bent, "old.dxf", 0.01, "not flat"),
        ([], "old.dxf", 0.01, "no source"),
    ):
        with pytest.raises(ContourError, match=cause):
            contour.export_outlines(source, tmp_path / name, tolerance=tolerance)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["folder.svg", "old.dxf"]
    assert (tmp_path / "old.dxf").read_text() == "old"
