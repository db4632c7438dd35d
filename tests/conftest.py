"""Fixtures for every test. Those of tests/geometry also run in plain Python."""

import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

if "FreeCAD" in sys.modules:  # it would print every error and warning that a test provokes
    for level in ("Msg", "Wrn", "Err"):
        sys.modules["FreeCAD"].Console.SetStatus("Console", level, False)


@pytest.fixture
def doc():
    """A new, active document with undo switched on. All documents are closed afterwards."""
    import FreeCAD

    document = FreeCAD.newDocument("Test")
    document.UndoMode = 1
    yield document
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)
