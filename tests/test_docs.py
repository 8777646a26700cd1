"""The docs' examples run, their links lead somewhere, and the reference is complete."""

import re
import shlex
from pathlib import Path

import pytest

import vrptw_core
from vrptw_core.cli.main import COMMANDS, main
from vrptw_core.model.settings import SETTINGS

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Examples that stand for a reader's own files or servers, or that would open the dashboard.
NOT_RUNNABLE = re.compile(r"customers\.csv|\.osm\.pbf|--osrm|vrptw app")


def examples(page):
    for language, code in re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language == "python":
            yield language, code
        else:
            lines = code.replace("\\\n", " ").splitlines()
            yield from ((language, line) for line in lines if line.startswith("vrptw "))


def runnable(page):
    return [(language, code) for language, code in examples(page) if not NOT_RUNNABLE.search(code)]


@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    (tmp_path / "sample_data").symlink_to(ROOT / "sample_data")
    monkeypatch.chdir(tmp_path)
    for language, code in runnable(page):
        if language == "python":
            exec(code, {})
        else:
            assert main(shlex.split(code, comments=True)[1:]) == 0, code


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    text = re.sub(r"`[^`\n]*`", "", page.read_text("utf-8"))
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_reference_names_every_export_command_and_setting():
    reference = (ROOT / "docs" / "reference.md").read_text("utf-8")
    names = [*vrptw_core.__all__, *(f"vrptw {name}" for name in COMMANDS), *(f"--{name}" for name in SETTINGS)]
    names = [name.replace("_", "-") if name.startswith("--") else name for name in names]
    assert [name for name in names if not re.search(f"`{name}\\b", reference)] == []
    assert all(callable(getattr(vrptw_core, name)) for name in vrptw_core.__all__)
