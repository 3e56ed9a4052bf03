import shutil
import subprocess
from dataclasses import replace

import pytest

from exactspp.reports.formats import tex

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")


def pdflatex(folder):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    run = subprocess.run(
        [*command, "report.tex"], cwd=folder, capture_output=True, text=True, errors="replace"
    )
    assert run.returncode == 0, run.stdout[-2000:]
    return run.stdout


def test_names_stay_text(solved, report):
    source = report(solved("awkward"), "tex")
    assert r"\input" not in source
    assert r"\textbackslash{}input\{x\}" in source
    for spelling in r"\textit{lambda}", r"\mu", r"\textit{a\_b}", "[U+6F22]":
        assert spelling in source


@needs_pdflatex
@pytest.mark.parametrize(
    "name", ["reference", "enclosure", "bounds", "awkward", "undecided", "root", "minmax"]
)
def test_it_compiles_and_fits_the_page(solved, report, tmp_path, name):
    source = report(solved(name), "tex")
    assert "Overfull" not in pdflatex(tmp_path)
    assert name == "awkward" or "[U+" not in source


@needs_pdflatex
def test_thousands_of_digits_break_into_lines(solved, report, tmp_path):
    report(replace(solved("radical"), digits=5000), "tex")
    assert "Overfull" not in pdflatex(tmp_path)


@needs_pdflatex
def test_any_character_compiles(solved, report, tmp_path):
    characters = tex.text(" ".join(map(chr, [*range(0x500), *range(0x2000, 0x2300)])))
    source = report(solved("empty"), "tex").replace("\\end{doc", characters + "\n\\end{doc")
    (tmp_path / "report.tex").write_text(source, encoding="utf-8")
    assert "Output written" in pdflatex(tmp_path)
