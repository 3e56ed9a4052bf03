"""The code in the README and the manual runs, and their links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- (not run|save as \S+) -->\n+)?^```(\w*)\n(.*?)^```", re.S | re.M)


def blocks(page):
    return [b for b in BLOCK.findall(page.read_text(encoding="utf-8")) if b[0] != "not run"]


def commands(page):
    lines = (line for _, kind, code in blocks(page) if kind == "sh" for line in code.splitlines())
    words = (shlex.split(line, comments=True) for line in lines if line.startswith("exactspp "))
    script = [code for _, kind, code in blocks(page) if kind == "python"]
    return [["-m", *command] for command in words] + [["page.py"]] * bool(script), "\n".join(script)


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)[0]], ids=lambda p: p.name)
def test_the_samples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for note, _, code in blocks(page):
        if note:
            (tmp_path / note.split()[-1]).write_text(code, encoding="utf-8")
    runs, script = commands(page)
    (tmp_path / "page.py").write_text(script, encoding="utf-8")
    for arguments in runs:
        run = subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True)
        assert run.returncode == 0, (arguments, run.stdout, run.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(
        r"\]\((?!https?:)([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8")
    )
    assert [target for target in targets if not (page.parent / target).exists()] == []
