"""The posts that are set up by a machine, which FreeCAD has after 1.1."""

import importlib

import pytest

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import post_process, post_processors
from support.documents import SQUARE, polygon, show
from support.gcode import interpret

pytestmark = pytest.mark.skipif(
    "linuxcnc_legacy" not in post_processors(), reason="this FreeCAD has no machine posts"
)


@pytest.fixture
def job(doc):
    return contour.make_job(show(doc, polygon(SQUARE)), "outside", tool_diameter=2, depth=1)


@pytest.fixture
def mill():
    """An installed machine whose post is "linuxcnc"."""
    machines = importlib.import_module("Machine.models.machine")
    machine = machines.Machine.create_3axis_config()
    machine.name, machine.postprocessor_file_name = "Mill", "linuxcnc"
    machine.postprocessor_properties["postamble"] = "M5\n(the mill's own end)\nM2"
    file = machines.MachineFactory.save_configuration(machine)
    yield machine.name
    file.unlink()


def test_cams_own_button_has_a_post_that_ends_the_program(job):
    assert job.PostProcessor == "linuxcnc_legacy"


@pytest.mark.parametrize("inches", [False, True])
def test_the_jobs_machine_sets_up_its_post(job, mill, tmp_path, inches):
    job.Machine = mill
    job.Document.recompute()
    text = contour.export_gcode(job, tmp_path / "part.nc", "linuxcnc", inches=inches)
    assert "the mill's own end" in text and ("G20" in text) == inches
    feeds = [values for name, values in interpret(tmp_path / "part.nc") if name == "STRAIGHT_FEED"]
    size = 25.4 if inches else 1
    assert max(values[0] for values in feeds) * size == pytest.approx(11, abs=0.002)


def test_arguments_that_a_machine_post_would_ignore_are_refused(job, mill):
    job.Machine, job.PostProcessorArgs = mill, "--line-numbers"
    with pytest.raises(contour.ContourError, match="takes no arguments"):
        post_process(job, "linuxcnc")


def test_a_machine_that_is_not_installed_is_refused(job):
    job.Machine = "Lost"
    with pytest.raises(contour.ContourError, match="not installed"):
        post_process(job, "smoothie")
