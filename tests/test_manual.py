"""The manual's snippets and the examples run, and its links lead somewhere."""

import inspect
import re
import runpy

import pytest

import ContourWorkbench as contour
from support import REPOSITORY

PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").rglob("*.md"))]
EXAMPLES = sorted((REPOSITORY / "examples").glob("*.py"))


def name_of(path):
    return str(path.relative_to(REPOSITORY))


def text_of(page):
    return page.read_text(encoding="utf-8")


def snippets(page):
    return re.findall(r"^```python\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def assert_all_valid():
    import FreeCAD

    objects = [obj for document in FreeCAD.listDocuments().values() for obj in document.Objects]
    assert [obj.Label for obj in objects if "Invalid" in obj.State] == []


@pytest.mark.parametrize("page", [page for page in PAGES if snippets(page)], ids=name_of)
def test_the_snippets_of_a_page_run_in_order(page, doc, tmp_path, monkeypatch):
    import FreeCAD

    monkeypatch.chdir(tmp_path)
    console = {"App": FreeCAD, "FreeCAD": FreeCAD}
    for number, snippet in enumerate(snippets(page), 1):
        exec(compile(snippet, f"{page.name}, snippet {number}", "exec"), console)
    assert_all_valid()


@pytest.mark.parametrize("example", EXAMPLES, ids=name_of)
def test_an_example_runs(example, doc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", [str(example)])
    runpy.run_path(str(example), run_name="__main__")
    assert_all_valid()


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_pictures_exist(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", text_of(page), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_to_sections_find_their_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", text_of(page))
    lost = [link for link in links if link[1] not in anchors(page.parent / (link[0] or page.name))]
    assert lost == []


def test_the_readme_lists_every_page():
    readme = text_of(PAGES[0])
    assert [name_of(page) for page in PAGES[1:] if f"({name_of(page)}" not in readme] == []


def test_the_console_reference_has_every_public_name_and_keyword():
    reference = " ".join(text_of(REPOSITORY / "docs" / "console.md").split())
    missing = [name for name in contour.geometry.__all__ if f"`{name}" not in reference]
    for name in contour.__all__:
        function = getattr(contour, name)
        if inspect.isfunction(function):
            call = re.search(rf"`{name}\((.*?)\)`", reference)
            given = set(re.findall(r"\w+", call[1])) if call else set()
            missing += [
                f"{name}: {p}" for p in inspect.signature(function).parameters if p not in given
            ]
    assert missing == []
