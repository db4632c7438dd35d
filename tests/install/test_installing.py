"""Each way of installing, tried outside the checkout on saved documents in a fresh FreeCAD."""

import importlib.util
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import FreeCAD
import pytest
from pytest import approx

import ContourWorkbench as contour
from ContourWorkbench.cam.releases import OLD_LAYOUT
from ContourWorkbench.features.base.feature import Feature
from support import REPOSITORY, api, every_feature

SAVED = sorted((REPOSITORY / "tests" / "fixtures").glob("format-*.FCStd"))
FROM_OLDEST = [path for path in SAVED if path.stem.endswith("freecad-0.20")]
# FreeCAD renamed the modules of its own Jobs after 0.20, and reads none from across that change.
FIXTURES = [path for path in SAVED if (path in FROM_OLDEST) == OLD_LAYOUT]
OF_OPERATIONS = "operation", "pocket", "beam", "carving"
PIP = ["/usr/bin/python3", "-m", "pip", "--quiet"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """The working tree as a git repository of its own."""
    folder = tmp_path_factory.mktemp("clone") / "contour-workbench"
    shutil.copytree(REPOSITORY, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "build"))
    git = ["git", "-C", folder, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *step)
    return folder


@pytest.fixture(scope="module")
def from_wheel(clone, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, clone)
    run(*PIP, "install", *OFFLINE, "--target", folder / "site", *folder.glob("*.whl"))
    return folder / "site"


def inspect(tmp_path, document, *, add_on=None, site=None, window=True):
    """What a fresh FreeCAD with a clean profile makes of a document."""
    home = tmp_path / "profile"
    (home / "Mod").mkdir(parents=True)
    shutil.copy(REPOSITORY / "tools" / "profile.cfg", home / "user.cfg")
    if add_on is not None:
        shutil.copytree(add_on, home / "Mod" / add_on.name)
    script = shutil.copy(Path(__file__).with_name("inspect_freecad.py"), tmp_path)
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8", "REPORT": tmp_path / "report"}
    environment |= dict.fromkeys(["HOME", "FREECAD_USER_HOME", "XDG_RUNTIME_DIR", "TMPDIR"], home)
    environment["DOCUMENT"] = shutil.copy(document, tmp_path / "document.FCStd")
    program = ["xvfb-run", "-a", "-n", str(6000 + os.getpid() % 900), "freecad"]
    paths = [] if site is None else ["-P", site]
    run(*(program if window else ["freecadcmd"]), script, *paths, env=environment, cwd=tmp_path)
    report = json.loads((tmp_path / "report").read_text())
    assert "error" not in report, report["error"]
    return report


def command_names():
    """As the source declares them, since the commands cannot be imported without the window."""
    modules = (REPOSITORY / "ContourWorkbench" / "gui" / "commands").glob("*.py")
    text = "".join(module.read_text(encoding="utf-8") for module in modules)
    return sorted(re.findall(r'^    NAME = "(Contour_\w+)"', text, re.MULTILINE))


def assert_alive(report, home):
    assert Path(report["home"]).is_relative_to(home)
    assert all(module.startswith("ContourWorkbench.") for module in report["proxies"].values())
    assert report["invalid"] == []
    assert report["recomputed"] == approx(report["saved"], rel=0.001)
    if "views" in report:
        assert report["workbenches"] == ["ContourWorkbench"]
        shown = sorted(Path(icon).stem for icon in report["icons"] if Path(icon).is_file())
        assert shown == command_names() and len(shown) == len(report["icons"])
        assert all(report["drawn"].values())
        assert {module.split(".")[0] for module in report["views"].values()} == {"ContourWorkbench"}


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_as_an_add_on(clone, fixture, tmp_path):
    report = inspect(tmp_path, fixture, add_on=clone)
    assert_alive(report, tmp_path)
    heavy = ("scipy", "ContourWorkbench.geometry", "ContourWorkbench.features")
    assert [module for module in report["loaded"] if module.startswith(heavy)] == []


@pytest.mark.skipif(OLD_LAYOUT, reason="this is FreeCAD 0.20")
@pytest.mark.parametrize("fixture", FROM_OLDEST, ids=lambda path: path.stem)
def test_from_the_oldest_freecad_the_shapes_live_on_and_the_toolpaths_fail(
    clone, fixture, tmp_path
):
    report = inspect(tmp_path, fixture, add_on=clone, window=False)
    proxies = report["proxies"].items()
    operations = [name for name, module in proxies if module.split(".")[-1] in OF_OPERATIONS]
    # A carving is emptied with the floor that it waits for, and so is never computed itself.
    assert {"MachineOutline", "Pocket"} < {*report["invalid"]} == {*operations} - {"VCarve"}
    assert report["recomputed"] == approx(report["saved"] | dict.fromkeys(operations, 0), rel=0.001)


def test_from_a_wheel_with_a_document_saved_without_the_window(from_wheel, doc, tmp_path):
    every_feature.build(doc)
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    assert_alive(inspect(tmp_path, tmp_path / "saved.FCStd", site=from_wheel), from_wheel)


def test_from_a_git_url(clone, tmp_path):
    site = tmp_path / "site"
    run(*PIP, "install", *OFFLINE, "--target", site, f"git+{clone.as_uri()}")
    assert (site / "ContourWorkbench" / "icons" / "Contour_Workbench.svg").is_file()
    assert_alive(inspect(tmp_path, FIXTURES[-1], site=site, window=False), site)


def test_both_ways_at_once(clone, from_wheel, tmp_path):
    assert_alive(inspect(tmp_path, FIXTURES[-1], add_on=clone, site=from_wheel), tmp_path.parent)


def test_without_the_workbench_a_document_still_shows_its_shapes(tmp_path):
    report = inspect(tmp_path, FIXTURES[-1])
    assert report["workbenches"] == [] and set(report["proxies"].values()) == {"builtins"}
    assert len(report["drawn"]) >= 14 and all(report["drawn"].values())


def test_the_document_that_is_saved_and_reopened_holds_every_kind_of_feature(doc):
    """A new feature goes into `every_feature.build`. The fixtures stay as they are."""

    def kinds(base):
        own = {base} if "NAME" in vars(base) else set()
        return own.union(*map(kinds, base.__subclasses__()))

    for name in contour.__all__:
        getattr(contour, name)
    every_feature.build(doc)
    assert kinds(Feature) - {type(getattr(obj, "Proxy", None)) for obj in doc.Objects} == set()
    assert {obj.FormatVersion for obj in doc.Objects if hasattr(obj, "FormatVersion")} == {2}


def test_the_first_fixture_opens_with_every_released_proxy(doc):
    saved = FreeCAD.openDocument(str(FIXTURES[0]))
    kinds = {type(obj.Proxy) for obj in saved.Objects if hasattr(obj, "FormatVersion")}
    assert {f"{one.__module__}:{one.__name__}" for one in kinds} == set(api.released()["proxies"])


def test_freecad_and_the_addon_manager_accept_the_manifest():
    manifest = str(REPOSITORY / "package.xml")
    metadata = FreeCAD.Metadata(manifest)
    assert (metadata.Name, metadata.Version) == ("Contour Workbench", contour.__version__)
    assert (REPOSITORY / metadata.Icon).is_file()
    if importlib.util.find_spec("addonmanager_metadata"):  # in 0.20 it uses FreeCAD's reader
        from addonmanager_metadata import MetadataReader

        (workbench,) = MetadataReader.from_file(manifest).content["workbench"]
        assert workbench.classname == "ContourWorkbench"


def test_the_manifest_has_no_address_to_put_in_place_of_the_users():
    assert FreeCAD.Metadata(str(REPOSITORY / "package.xml")).Urls == []
