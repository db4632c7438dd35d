import pytest

import ContourWorkbench as contour
from support.machining import moves


@pytest.fixture
def run(tmp_path):
    """Exports a Job, and gives the moves that rs274 reports."""

    def export_and_run(job, post="linuxcnc", **options):
        contour.export_gcode(job, tmp_path / "part.nc", post, **options)
        return moves(tmp_path / "part.nc")

    return export_and_run
