"""Imports run one way, and the mathematics needs no FreeCAD."""

import ast
import subprocess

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
