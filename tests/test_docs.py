"""The manual's code runs in an empty folder and prints what is shown, and its links hold."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- ([^\n]*) -->\n+)?^```(\w*)\n(.*?)^```", re.S | re.M)


def blocks(page):
    return [b for b in BLOCK.findall(page.read_text(encoding="utf-8")) if b[0] != "not run"]


def commands(page):
    lines = (line for _, kind, code in blocks(page) if kind == "sh" for line in code.splitlines())
    words = (shlex.split(line, comments=True) for line in lines if line.startswith("exactspp "))
    script = [code for _, kind, code in blocks(page) if kind == "python"]
    return [["-m", *command] for command in words] + [["page.py"]] * bool(script), "\n".join(script)


def without_numbers(text):
    return [re.sub(r"-?[0-9][0-9./]*", "#", " ".join(line.split())) for line in text.splitlines()]


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)[0]], ids=lambda p: p.name)
def test_the_samples_run(page, tmp_path):
    for note, _, code in blocks(page):
        if note.startswith("save as"):
            (tmp_path / note.split()[-1]).write_text(code, encoding="utf-8")
    (runs, script), printed = commands(page), ""
    (tmp_path / "page.py").write_text(script, encoding="utf-8")
    for arguments in runs:
        run = subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True)
        assert run.returncode == 0, (arguments, run.stdout, run.stderr)
        printed += run.stdout.decode().replace("\r", "")
    for note, _, shown in blocks(page):
        if note == "output":
            assert shown in printed
        elif note == "sample output":  # its numbers depend on the search
            assert {*without_numbers(shown)} <= {*without_numbers(printed), "..."}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    link = r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)"
    for name, anchor in re.findall(link, page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (name, anchor)
