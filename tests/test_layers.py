"""Imports run one way, and the mathematics needs no FreeCAD."""

import ast
import graphlib
import subprocess
from collections import Counter

import pytest

from support import REPOSITORY

PACKAGE = REPOSITORY / "ContourWorkbench"
LAYERS = ["geometry", "shapes", "features", "cam", "gui"]
LOWEST_USER = {"FreeCAD": "shapes", "Part": "shapes", "Sketcher": "shapes"}
LOWEST_USER |= {"Path": "cam", "PathScripts": "cam"}
LOWEST_USER |= {"FreeCADGui": "gui", "PySide": "gui", "pivy": "gui"}


def imported_names(file):
    """The dotted names that a module imports, split into their parts."""
    home = file.relative_to(REPOSITORY).parts[:-1]
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = home[: len(home) + 1 - node.level] if node.level else ()
            module = node.module.split(".") if node.module else []
            yield from ([*start, *module, alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_layer_imports_nothing_above_it(layer):
    above = LAYERS[LAYERS.index(layer) + 1 :]
    files = list((PACKAGE / layer).rglob("*.py"))
    upward = [
        f"{file.name} imports {'.'.join(name)}"
        for file in files
        for name in imported_names(file)
        if LOWEST_USER.get(name[0]) in above
        or (name[0] == PACKAGE.name and {*name[1:2]} & {*above})
    ]
    assert files and upward == []


GEOMETRY = ["core", "outlines", "outlines.regions", "outlines.rounding", "outlines.arc_splines"]
GEOMETRY += ["outlines.fitting", "centre_lines", "pictures"]
GEOMETRY += ["drawings", "curves", "surfaces", "toolpaths", "programs", "files"]


def storey(name):
    """The index in `GEOMETRY` of the innermost package that holds a dotted name."""
    inner = ".".join(name[2:]) + "."
    holders = [package for package in GEOMETRY if inner.startswith(package + ".")]
    return GEOMETRY.index(max(holders, key=len))


def geometry_modules():
    files = set((PACKAGE / "geometry").rglob("*.py")) - {PACKAGE / "geometry" / "__init__.py"}
    return {file: file.relative_to(REPOSITORY).with_suffix("").parts for file in sorted(files)}


def test_a_package_of_the_geometry_imports_none_that_comes_after_it():
    upward = [
        f"{'.'.join(module)} imports {'.'.join(name)}"
        for file, module in geometry_modules().items()
        for name in imported_names(file)
        if name[:2] == [PACKAGE.name, "geometry"] and storey(name) > storey(module)
    ]
    assert upward == []


def test_no_modules_import_one_another_in_a_circle():
    files = {
        file.relative_to(REPOSITORY).with_suffix("").parts: file for file in PACKAGE.rglob("*.py")
    }
    imports = {
        module: {tuple(part) for name in imported_names(file) for part in (name, name[:-1])}
        & files.keys()
        for module, file in files.items()
    }
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(files)


def type_names(file):
    """The public classes and type aliases that a module defines."""
    for node in ast.parse(file.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.ClassDef):
            names = [node.name]
        elif isinstance(node, ast.Assign) and "TypeVar" not in ast.dump(node.value):
            names = [target.id for target in node.targets if isinstance(target, ast.Name)]
        else:
            names = []
        yield from (name for name in names if name[0].isupper() and not name.isupper())


def test_no_public_type_name_is_defined_twice_in_the_geometry_and_the_shapes():
    files = [file for layer in ("geometry", "shapes") for file in (PACKAGE / layer).rglob("*.py")]
    counts = Counter(name for file in files for name in type_names(file))
    assert counts["Outline"] == 1
    assert [name for name, count in counts.items() if count > 1] == []


def plain_python(program):
    run = subprocess.run(
        ["/usr/bin/python3", "-B", "-c", program], cwd=REPOSITORY, capture_output=True, text=True
    )
    return run.stdout + run.stderr


def test_the_geometry_works_in_plain_python():
    said = plain_python(
        "import importlib, pkgutil, sys, ContourWorkbench.geometry as g\n"
        "for module in pkgutil.walk_packages(g.__path__, g.__name__ + '.'):\n"
        "    importlib.import_module(module.name)\n"
        "square = g.Outline([(0, 0), (2, 0), (2, 2), (0, 2)], closed=True)\n"
        "print(round(g.round_corners(square).area, 5), 'FreeCAD' in sys.modules)"
    )
    assert said == "3.14159 False\n"


def test_a_missing_scipy_gives_one_message_with_the_remedy():
    said = plain_python(
        "import sys; sys.modules['scipy'] = None\nimport ContourWorkbench as c; c.make_rounded"
    )
    assert said.count("Error:") == 1 and "sudo apt install python3-scipy" in said


def test_every_public_name_exists_and_is_documented():
    import ContourWorkbench.geometry

    for package in (ContourWorkbench, ContourWorkbench.geometry):
        assert [name for name in package.__all__ if not getattr(package, name).__doc__] == []
