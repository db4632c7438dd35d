"""Import DXF, with ezdxf and with FreeCAD's importer in its place.

The files are written by ezdxf, and judged by closed forms and by ezdxf's own evaluation.
"""

import math
import sys

import FreeCAD
import numpy as np
import Part
import pytest
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench import ContourError
from ContourWorkbench.geometry.files.dxf import blocks, entities, reading
from support import REPOSITORY, sample

ezdxf = pytest.importorskip("ezdxf")
ezpath = pytest.importorskip("ezdxf.path")

DRAWINGS = REPOSITORY / "tests" / "drawings"
FLIPPED = {"extrusion": (0, 0, -1)}


@pytest.fixture(params=["ezdxf", "FreeCAD"])
def load(request, doc, monkeypatch, tmp_path):
    """Imports a path, or an ezdxf document, with one of the two importers."""

    def load(source, **keywords):
        if hasattr(source, "saveas"):
            source.saveas(tmp_path / "drawing.dxf")
            source = tmp_path / "drawing.dxf"
        with monkeypatch.context() as patch:
            if request.param == "FreeCAD":
                patch.setitem(sys.modules, "ezdxf", None)
            objects = contour.import_dxf(source, **keywords)
        assert all(obj.Shape.isValid() and obj.Document is doc for obj in objects)
        assert ("FreeCAD's importer" in said(objects)) == (request.param == "FreeCAD")
        assert list(FreeCAD.listDocuments()) == [doc.Name] and FreeCAD.ActiveDocument is doc
        return objects

    return load


def drawing(units=4, version="R2010"):
    document = ezdxf.new(version, units=units)
    return document, document.modelspace()


def said(objects):
    return "\n".join(objects[0].Warnings)


def whole(objects):
    return Part.Compound([obj.Shape for obj in objects])


def box(objects):
    bounds = whole(objects).BoundBox
    return bounds.XMin, bounds.YMin, bounds.XMax, bounds.YMax


def kinds(objects):
    return sorted(type(edge.Curve).__name__ for edge in whole(objects).Edges)


def distance(shape, points):
    return max(shape.distToShape(Part.Vertex(*point))[0] for point in points)


def text_file(folder, drawn, block_tags=""):
    """A file without a header, from tags that are parted by blanks."""
    tags = f"0 SECTION 2 BLOCKS {block_tags} 0 ENDSEC 0 SECTION 2 ENTITIES {drawn} 0 ENDSEC 0 EOF"
    path = folder / "made.dxf"
    path.write_text("\n".join(tags.split()) + "\n")
    return path


LINE = "0 LINE 8 0 10 0 20 0 11 30 21 40"


def test_a_circle_with_a_flipped_normal_lies_within_its_plate(load):
    objects = load(DRAWINGS / "import-mirrored.dxf")
    (circle,) = (edge.Curve for edge in whole(objects).Edges if edge.Closed or edge.isClosed())
    assert box(objects) == approx((0, 0, 60, 40), abs=1e-6)
    assert 5 < circle.Center.x < 55


def test_half_an_ellipse_stays_half(load):
    objects = load(DRAWINGS / "import-ellipse-arc.dxf")
    assert kinds(objects) == ["Ellipse", "Line"]
    assert box(objects) == approx((-30, 0, 30, 15), abs=1e-6)


def test_an_unnamed_unit_is_said_with_the_size(load):
    objects = load(DRAWINGS / "import-units.dxf")
    assert box(objects) == approx((0, 0, 60, 40), abs=1e-6)
    assert "names no unit" in said(objects) and "60 × 40 mm" in said(objects)


@pytest.mark.parametrize(
    ("header", "units", "length", "millimetres", "doubted"),
    [
        (4, "auto", 60, 60, False),
        (4, "auto", 0.5, 0.5, True),
        (4, "auto", 9000, 9000, True),
        (1, "auto", 3, 76.2, True),
        (1, "auto", 600, 600, True),
        (6, "auto", 60, 60, True),
        (6, "auto", 0.06, 60, True),
        (1, "in", 600, 15240, False),
        (1, "mm", 3, 3, False),
        (0, "cm", 3, 30, False),
    ],
)
def test_units(load, header, units, length, millimetres, doubted):
    document, model = drawing(header)
    model.add_line((0, 0), (length, 0))
    objects = load(document, units=units)
    assert whole(objects).Length == approx(millimetres)
    assert (f"measures {millimetres} × 0 mm" in said(objects)) == doubted


@pytest.mark.parametrize("attributes", [{}, FLIPPED])
def test_polylines_keep_their_bulges_and_close(load, attributes):
    document, model = drawing()
    slot = [(10, 0, 0), (30, 0, 1), (30, 10, 0), (30, 10, 0), (10, 10, 1)]
    for shift in (0, 20):
        rows = [(x, y + shift, bulge) for x, y, bulge in slot]
        model.add_lwpolyline(rows, "xyb", close=True, dxfattribs=attributes)
    for shift in (40, 60, 80):
        rows = [(x, y + shift, bulge) for x, y, bulge in slot]
        model.add_polyline2d(rows, "xyb", close=True, dxfattribs=attributes)
    objects = load(document)
    assert kinds(objects) == ["Circle"] * 10 + ["Line"] * 10
    assert box(objects) == approx((-35, 0, -5, 90) if attributes else (5, 0, 35, 90), abs=1e-6)
    assert whole(objects).Length == approx(5 * (40 + 10 * math.pi))
    assert [wire.isClosed() for wire in whole(objects).Wires] == [True] * 5


def add_one_of_each(layout):
    layout.add_line((1, 2), (9, 4))
    layout.add_arc((3, 3), 4, 300, 50, dxfattribs=FLIPPED)
    layout.add_circle((8, 9), 2, dxfattribs={"extrusion": (1, 2, 2)})
    layout.add_ellipse((5, 5), (3, 1), 0.4, 5, 1, dxfattribs=FLIPPED)
    layout.add_lwpolyline([(0, 0, -0.4), (5, 1, 2), (6, 6, 0)], "xyb", dxfattribs={"elevation": 2})
    layout.add_polyline3d([(0, 0, 0), (1, 2, 3), (4, 4, 1)])
    layout.add_rational_spline([(0, 0), (2, 5), (6, 5), (9, 0), (12, 3)], [1, 3, 0.5, 1, 1])


@pytest.mark.parametrize(
    "placing",
    [
        {},
        {"xscale": -1, "rotation": 30},
        {"xscale": 2, "yscale": -0.5, "rotation": 100},
        {"rotation": 45, **FLIPPED},
    ],
)
def test_nested_blocks_land_where_ezdxf_maps_their_points(load, placing):
    document, model = drawing()
    inner = document.blocks.new("Inner", base_point=(1, 1))
    add_one_of_each(inner)
    outer = document.blocks.new("Outer", base_point=(-2, 3))
    first = outer.add_blockref("INNER", (7, 1), dxfattribs={"rotation": 20, "yscale": -1})
    second = model.add_blockref("Outer", (50, 20), dxfattribs=placing)
    shape = whole(load(document))

    def points(entity):
        if entity.dxftype() in ("ARC", "CIRCLE", "ELLIPSE", "SPLINE"):
            return list(entity.flattening(0.2))
        if entity.dxftype() == "LWPOLYLINE":
            return [point for arc in entity.virtual_entities() for point in points(arc)]
        return list(ezpath.make_path(entity).control_vertices())

    matrix = first.matrix44() * second.matrix44()
    expected = [matrix.transform(point) for entity in inner for point in points(entity)]
    assert len(shape.Edges) == 9 and distance(shape, expected) < 1e-6
    # No arc has become the rest of its circle.
    inner_length = sum(
        a.distance(b) for e in inner for a, b in zip(points(e), points(e)[1:], strict=False)
    )
    if abs(placing.get("xscale", 1)) == 1:
        assert shape.Length == approx(inner_length, rel=0.1)
        assert sum(isinstance(edge.Curve, Part.Circle) for edge in shape.Edges) == 4


def test_a_grid_of_copies_turns_with_its_insert(load):
    document, model = drawing()
    document.blocks.new("Hole").add_circle((0, 0), 1)
    insert = model.add_blockref(
        "Hole", (0, 0), dxfattribs={"rotation": 90, "xscale": 2, "yscale": 2}
    )
    insert.grid(size=(2, 3), spacing=(10, 20))
    objects = load(document)
    assert kinds(objects) == ["Circle"] * 6
    assert box(objects) == approx((-12, -2, 2, 42), abs=1e-6)


@pytest.mark.parametrize("form", ["periodic", "unclamped", "fit", "closed fit", "no knots"])
def test_the_forms_of_a_spline(load, form, tmp_path):
    document, model = drawing()
    points = [(0, 0, 0), (10, 2, 0), (14, 11, 0), (6, 15, 0), (-3, 9, 0)]
    spline = model.add_spline(points if "fit" in form else None)
    spline.closed = form == "closed fit"
    if form == "periodic":
        spline.set_closed(points)
    elif form == "unclamped":
        spline.set_uniform(points)
    elif form == "no knots":
        poles = " ".join(f"10 {x} 20 {y}" for x, y, _ in points)
        document = text_file(tmp_path, f"0 SPLINE 71 3 {poles}")
        spline.set_open_uniform(points)
    if "fit" not in form:
        tool = spline.construction_tool()
        knots = tool.knots()
        points = [tool.point(t) for t in np.linspace(knots[3], knots[tool.count], 9)]
    (edge,) = whole(load(document)).Edges
    assert distance(edge, points) < 1e-6
    assert edge.isClosed() == (form in ("periodic", "closed fit"))
    assert distance(Part.Vertex(*points[0]), [edge.Vertexes[0].Point]) < 1e-6


def test_a_file_that_is_read_in_parts(doc, tmp_path, monkeypatch):
    monkeypatch.setattr(entities, "_RECORDS_AT_ONCE", 2)
    circles = " ".join(
        f"0 CIRCLE 8 {'AB'[radius % 2]} 10 0 20 0 40 {radius}" for radius in range(1, 8)
    )
    objects = contour.import_dxf(text_file(tmp_path, circles))
    assert [[edge.Curve.Radius for edge in obj.Shape.Edges] for obj in objects] == [
        [1, 3, 5, 7],
        [2, 4, 6],
    ]


def layered():
    document, model = drawing()
    document.layers.add("Frozen").freeze()
    document.layers.add("Off").off()
    document.layers.add("Gravür")
    block = document.blocks.new("Part")
    block.add_circle((0, 0), 5)
    block.add_line((0, 0), (3, 0), dxfattribs={"layer": "GRAVÜR"})
    for layer in ("Cut", "Frozen"):
        model.add_blockref("Part", (0, 0), dxfattribs={"layer": layer})
    model.add_line((0, 0), (7, 0), dxfattribs={"layer": "Off"})
    model.add_text("A")
    model.add_mtext("B")
    model.add_linear_dim((0, 2), (0, 0), (3, 0)).render()
    document.layout().add_line((0, 0), (297, 0))
    return document


def test_an_object_for_each_shown_layer_and_a_list_of_what_is_left_out(load):
    objects = load(layered())
    assert {obj.Label: obj.Shape.Length for obj in objects} == approx(
        {"Cut": 10 * math.pi, "Gravür": 3}
    )
    for words in ("text (2)", "dimensions (1)", "paper space (1)", "'Frozen', 'Off'"):
        assert words in said(objects)


def test_chosen_layers(load):
    assert [obj.Label for obj in load(layered(), layers=["off", "Cut"])] == ["Off", "Cut"]
    assert load(layered(), layers="Frozen")[0].Shape.Length == approx(3 + 10 * math.pi)
    with pytest.raises(ContourError, match=r"no layer 'Holes'.*'Cut', 'Gravür'"):
        load(layered(), layers=["Holes"])


def test_it_undoes_in_one_step_and_is_saved(doc, tmp_path):
    layered().saveas(tmp_path / "layers.dxf")
    contour.import_dxf(tmp_path / "layers.dxf")
    doc.undo()
    assert doc.Objects == []
    doc.redo()
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    reopened = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    assert whole(reopened.Objects).Length == approx(3 + 10 * math.pi)


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: text.replace("\n", "\r\r\n").encode("cp1252"),
        lambda text: ("\n\n" + text.replace("0.5", "0,5") + "\x1a").encode(),
        lambda text: text.replace("ü", "\\U+00FC").removesuffix("0\nEOF\n").encode(),
        lambda text: (
            "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nDOS850\n0\nENDSEC\n" + text
        ).encode("cp850"),
    ],
)
def test_other_spellings_of_a_file(load, tmp_path, respell):
    path = text_file(tmp_path, "0 line 8 Tür 10 0.5 11 30.5 20 0 21 40")
    path.write_bytes(respell(path.read_text()))
    (obj,) = load(path)
    assert (obj.Label, obj.Shape.Length, obj.Shape.BoundBox.XMin) == ("Tür", 50, 0.5)


def test_a_binary_file_needs_ezdxf(doc, tmp_path, monkeypatch):
    layered().saveas(tmp_path / "binary.dxf", fmt="bin")
    assert whole(contour.import_dxf(tmp_path / "binary.dxf")).Length == approx(3 + 10 * math.pi)
    monkeypatch.setitem(sys.modules, "ezdxf.lldxf.tagger", None)
    with pytest.raises(ContourError, match="binary; install"):
        contour.import_dxf(tmp_path / "binary.dxf")


def test_freecad_stands_in_when_ezdxf_rejects_a_file(doc, tmp_path, monkeypatch):
    def reject(stream):
        raise ezdxf.DXFStructureError("no")

    monkeypatch.setattr(ezdxf, "read", reject)
    objects = contour.import_dxf(text_file(tmp_path, LINE))
    assert whole(objects).Length == 50 and "ezdxf rejects" in said(objects)


def test_arcs_as_programs_write_them(load, tmp_path):
    angles = ["50 0 51 360", "50 350 51 10", "50 -90 51 0", "50 450 51 540", "50 180 51 -180"]
    arcs = " ".join(f"0 ARC 10 0 20 0 30 3 40 10 {pair}" for pair in angles)
    shape = whole(load(text_file(tmp_path, f"{arcs} 0 LINE 10 0 20 0 11 1e-9 21 0")))
    assert [math.degrees(edge.Length / 10) for edge in shape.Edges] == approx(
        [360, 20, 90, 90, 360]
    )
    assert shape.BoundBox.ZMin == approx(3)


def nested(levels, copies):
    blocks = f"0 BLOCK 2 B0 {LINE} 0 ENDBLK "
    for level in range(1, levels + 1):
        blocks += f"0 BLOCK 2 B{level} {f'0 INSERT 2 B{level - 1} ' * copies} 0 ENDBLK "
    return f"0 INSERT 2 B{levels}", blocks


@pytest.mark.parametrize(
    ("tags", "cause"),
    [
        (
            ("0 INSERT 2 A", "0 BLOCK 2 A 0 INSERT 2 B 0 ENDBLK 0 BLOCK 2 B 0 INSERT 2 a 0 ENDBLK"),
            "within itself",
        ),
        (nested(3000, 1), "nested over 100 deep"),
        (nested(40, 10), "limit of 200,000 edges"),
        (("0 INSERT 2 B0 70 30000 71 30000 44 1 45 1", nested(0, 0)[1]), "limit of 200,000"),
        (("0 LINE 10 nan 20 0 11 1 21 1",), "line 11: the LINE has 'nan' in place of a number"),
        (("0 LINE 10 0 20 0 11 1",), "no number of group code 21"),
        ((f"{LINE} 10 5 20 5",), "runs into the next"),
        (("0 LINE 10 0 20 11 1.5 21 1",), "'1.5' is not a group code"),
        (("0 LWPOLYLINE 90 3 10 0 20 0 10 1 20 1",), "lost some of its vertices"),
        (("0 VERTEX 10 0 20 0",), "belongs to no polyline"),
        (("0 SPLINE 71 1 40 0 40 1 10 0 20 0 10 1 20 1",), "2 knots for 2 control points"),
        (("0 SPLINE 71 1 40 0 40 0 40 2 40 1 10 0 20 0 10 1 20 1",), "do not rise"),
        (("0 SPLINE 71 1 41 0 41 1 10 0 20 0 10 1 20 1",), "positive weight"),
        (("0 SPLINE 71 1 41 1e13 41 1 10 0 20 0 10 1 20 1",), "millionfold"),
        (("0 SPLINE 71 99 10 0 20 0 10 1 20 1",), "degree 99"),
        (("0 SPLINE 10 0 20 0 10 1",), "lacks a coordinate"),
        (("0 SPLINE 10 0 20 0 30 0 10 1 20 1",), "lacks a coordinate"),
        (("0 SPLINE 71 1 10 0 20 0",), "1 control points"),
        (("0 SPLINE 71 1 41 1 10 0 20 0 10 1 20 1",), "one positive weight for each"),
        (("0 SPLINE 71 1 40 1 40 1 40 1 40 1 10 0 20 0 10 1 20 1",), "do not rise"),
        (("0 SPLINE 71 1 40 0 40 1 40 1 40 2 10 0 20 0 10 1 20 1",), "do not rise"),
        (("0 SPLINE 11 0 21 0 11 1e300 21 1 11 5 21 5",), "absurd distance"),
        (("0 SPLINE 11 3 21 4 11 3 21 4",), "no lines or curves"),
        (("0 ELLIPSE 10 0 20 0 11 5 21 0",), "no number of group code 40"),
        (("0 LWPOLYLINE 90 2 10 0 20 0 10 1",), "lost some of its vertices"),
        ((f"{LINE} 0 VERTEX 10 0 20 0",), "belongs to no polyline"),
        (("0 LINE 10 ten 20 0 11 1 21 1",), "'ten' in place of a number"),
        (
            ("0 INSERT 2 A 41 1e308", "0 BLOCK 2 A 0 CIRCLE 10 9 20 0 40 9 0 ENDBLK"),
            "beyond 10 km",
        ),
        (("0 CIRCLE 10 0 20 0 40 1e308",), "beyond 10 km"),
        (("0 CIRCLE 10 1e9 20 0 40 1",), "beyond 10 km"),
        (("0 TEXT 1 A 0 INSERT 2 Gone",), r"no lines or curves.*text \(1\), blocks that are not"),
        ((f"{LINE} 60 1",), r"no lines or curves.*invisible entities \(1\)"),
        (("0 ARC 10 0 20 0 40 5 50 30 51 30",), "no lines or curves"),
        (("0 CIRCLE 10 0 20 0 40 0",), "no lines or curves"),
    ],
)
def test_a_bad_drawing_is_refused_with_its_cause(load, doc, tmp_path, tags, cause):
    with pytest.raises(ContourError, match=f"^made.dxf.*{cause}"):
        load(text_file(tmp_path, *tags))
    assert doc.Objects == [] and doc.UndoCount == 0


@pytest.mark.parametrize("kind", ["LWPOLYLINE", "SPLINE"])
def test_a_long_curve_counts_as_many_edges(doc, tmp_path, monkeypatch, kind):
    monkeypatch.setattr(reading, "MOST_EDGES", 2)
    points = " ".join(f"10 {x} 20 {x % 2}" for x in range(30))
    with pytest.raises(ContourError, match="limit of 2 edges"):
        contour.import_dxf(text_file(tmp_path, f"0 {kind} {points}"))


def test_a_grid_counts_its_copies(doc, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MOST_EDGES", 5)
    grid = "0 INSERT 2 B0 70 2 71 3 44 1 45 1"
    with pytest.raises(ContourError, match="limit of 5 edges"):
        contour.import_dxf(text_file(tmp_path, grid, nested(0, 0)[1]))


def test_blocks_are_nested_up_to_the_limit_also_if_they_are_met_from_the_inside(doc, tmp_path):
    assert whole(contour.import_dxf(text_file(tmp_path, *nested(99, 1)))).Length == 50
    deepest, block_tags = nested(100, 1)
    with pytest.raises(ContourError, match="nested over 100 deep"):
        contour.import_dxf(text_file(tmp_path, f"0 INSERT 2 B50 {deepest}", block_tags))


@pytest.mark.parametrize(
    ("tags", "blocks", "words"),
    [
        ("0 INSERT 2 Far", "0 BLOCK 2 Far 70 4 0 ENDBLK", "blocks that are not in the file (1)"),
        ("0 POLYLINE 70 64 0 VERTEX 10 0 20 0 0 VERTEX 10 5 20 5 0 SEQEND", "", "meshes (1)"),
        ("0 LINE 8 Defpoints 10 0 20 0 11 5 21 0", "", "the layers 'Defpoints'"),
    ],
)
def test_what_is_not_to_be_cut_is_left_out_and_named(doc, tmp_path, tags, blocks, words):
    objects = contour.import_dxf(text_file(tmp_path, f"{LINE} {tags}", blocks))
    assert whole(objects).Length == 50 and words in said(objects)


def test_oddities_that_do_no_harm_are_not_refused(doc, tmp_path):
    header = "0\nSECTION\n2\nHEADER\n9\n$DWGCODEPAGE\n3\nANSI_99999\n0\nENDSEC\n"
    stacked = "0 INSERT 8 T\xfc\ar 2 B0 70 30000 71 30000 67 1"  # no spacing, and all on the paper
    path = text_file(tmp_path, stacked, nested(0, 0)[1])
    text = path.read_text().replace("0\nEOF\n", "0\nSECTION\n2\nOBJECTS\nbroken\n")
    path.write_bytes((header + text).encode("cp1252"))
    (obj,) = contour.import_dxf(path)
    assert (obj.Label, obj.Shape.Length) == ("Tür", 50)


def test_a_scale_or_a_normal_of_zero_means_none(doc, tmp_path):
    path = text_file(tmp_path, "0 INSERT 2 B0 41 0 42 0 210 0 220 0 230 0", nested(0, 0)[1])
    assert box(contour.import_dxf(path)) == approx((0, 0, 30, 40))


def test_a_far_line_of_no_length_does_not_count_for_the_size(load, tmp_path):
    path = text_file(tmp_path, f"{LINE} 0 LINE 10 1e9 20 0 11 1e9 21 0")
    assert box(load(path)) == approx((0, 0, 30, 40))


def test_a_file_without_blocks_may_break_off_after_its_entities(doc, tmp_path):
    tags = f"0 SECTION 2 ENTITIES {LINE} 0 ENDSEC 0 SECTION 2 OBJECTS 0 DICTIONARY"
    (tmp_path / "cut.dxf").write_text("\n".join(tags.split()))
    assert whole(contour.import_dxf(tmp_path / "cut.dxf")).Length == 50


def test_a_file_over_the_limit_is_refused_by_its_size(doc, tmp_path):
    with (tmp_path / "large.dxf").open("wb") as file:
        file.truncate(64_000_001)
    with pytest.raises(ContourError, match="limit of 64,000,000"):
        contour.import_dxf(tmp_path / "large.dxf")


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        (b"", "no ENTITIES section"),
        (b"<html>Not found</html>", "this is no DXF"),
        (b"AC1027\0\0\0", "DWG"),
        (b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n0\n11\n1\n21\n1", "breaks off"),
        (b"AutoCAD Binary DXF\r\n\x1a\0\0\0SECT", "damaged"),
    ],
)
def test_what_is_no_whole_dxf_is_refused(doc, tmp_path, contents, cause):
    (tmp_path / "bad.dxf").write_bytes(contents)
    with pytest.raises(ContourError, match=cause):
        contour.import_dxf(tmp_path / "bad.dxf")


def test_bad_arguments_and_limits(doc, tmp_path, monkeypatch):
    path = text_file(tmp_path, f"{LINE} {LINE.replace('8 0', '8 A')}")
    for keywords, cause in (
        ({"path": tmp_path / "none.dxf"}, "no such file"),
        ({"path": 5}, "path of a file"),
        ({"path": path, "units": "yards"}, "units must be one of"),
        ({"path": path, "layers": []}, "at least one layer"),
        ({"path": path, "layers": [0]}, "at least one layer"),
    ):
        with pytest.raises(ContourError, match=cause):
            contour.import_dxf(**keywords)
    for module, limit, cause in (
        (reading, "MOST_LAYERS", "1 layers"),
        (blocks, "MOST_VISITS", "1 entities"),
    ):
        monkeypatch.setattr(module, limit, 1)
        with pytest.raises(ContourError, match=cause):
            contour.import_dxf(path)


@pytest.mark.parametrize(
    ("name", "edges", "width"),
    [
        ("125_cycloidal.DXF", 455, 117.13),
        ("1_polylines.dxf", 74, 223.97),
        ("4_world.dxf", 2873, 23.99),
        ("Bogen_Ellipsen_Polylinien_Block.dxf", 210, None),
        ("ChuteHolderPrint.DXF", 315, 282.87),
        ("Inkspace_dxf_export_kreis_splines.dxf", 7, 64.37),
        ("Kurven1-14.dxf", 526, 170.39),
        ("Spriale14.dxf", 1, 30),
        ("Turbocad_12.5.dxf", 6, 100),
        ("spline.DXF", 10, None),
        ("wrench.dxf", 39, 82.57),
    ],
)
def test_other_peoples_drawings(load, name, edges, width):
    objects = load(sample(name))
    across = [
        point.x for edge in whole(objects).Edges for point in edge.discretize(Deflection=1e-3)
    ]
    assert len(whole(objects).Edges) == edges
    assert width is None or np.ptp(across) == approx(width, abs=0.02)
