"""Every post-processor of the release is exported and read back, as the manual's table says."""

import re

import FreeCAD
import Part
import pytest

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import post_processors
from ContourWorkbench.geometry.programs.findings import KINDS
from support import REPOSITORY
from support.cam_objects import faults
from support.documents import show
from support.machining import refused

MANUAL = (REPOSITORY / "docs" / "export.md").read_text(encoding="utf-8")
RELEASES = ["0.20", "1.0", "1.1"]
RELEASE = ".".join(FreeCAD.Version()[:2])


@pytest.fixture
def job(doc, tmp_path):
    job = contour.make_job(show(doc, Part.makeCircle(5.3)), "outside", tool_diameter=2, depth=1)
    doc.MachineOutline.CoolantMode = "Flood"
    doc.recompute()
    doc.saveAs(str(tmp_path / "lid (2).FCStd"))
    return job


def verdict(job, post, file):
    try:
        text = contour.export_gcode(job, file, post)
    except contour.ContourError:
        return "refused"
    assert file.read_bytes() == text.encode()
    kinds = {finding.kind for finding in contour.check_job(job, post)}
    return {(): "verified", ("unchecked",): "unchecked"}[tuple(kinds)]


@pytest.mark.skipif(RELEASE not in RELEASES or FreeCAD.GuiUp, reason="the table has no such column")
def test_the_manual_has_the_verdict_on_every_post(job, tmp_path):
    rows = [line.split("|")[1:] for line in MANUAL.split("## Post-processors")[1].splitlines()]
    listed = {
        post: row[1 + RELEASES.index(RELEASE)].strip()
        for row in filter(None, rows)
        for post in re.findall(r"`(\w+)`", row[0])
    }
    found = {post: verdict(job, post, tmp_path / "part.nc") for post in post_processors()}
    assert found == {post: word for post, word in listed.items() if word.isalpha()}


def test_the_manual_explains_every_kind_of_finding():
    table = (
        (REPOSITORY / "docs" / "refused.md").read_text(encoding="utf-8").split("## The export")[1]
    )
    assert re.findall(r"(?m)^\| `(\w+)`", table) == list(KINDS)


def test_a_post_that_ignores_inches_is_refused(job):
    assert faults(job, "nccad", inches=True) == {"modes"}


def test_a_post_that_refuses_gives_its_own_reason(job, tmp_path):
    refused(job, tmp_path, "says: unrecognized arguments: --odd", arguments="--odd")
    if "snapmaker" in post_processors():
        refused(job, tmp_path, "required: --machine", "snapmaker")
