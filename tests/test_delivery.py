"""The command line loses no finished work, and says what it read and what it checked."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import exactspp as spp
from exactspp.cli import commands, main

WELL = 'objective = "x^4 - 4*x"\n[minimize]\nvariables = ["x"]'
COMMAND = [sys.executable, "-m", "exactspp"]
posix = pytest.mark.skipif(os.name != "posix", reason="it uses the signals and names of POSIX")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    Path("well.toml").write_text(WELL)

    def outcome(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return outcome


def before_delivery(monkeypatch, event):
    deliver = commands.deliver
    monkeypatch.setattr(commands, "deliver", lambda *given: (event(), deliver(*given))[1])


@pytest.mark.parametrize("option", ["--certificate gone/proof.json", "--report gone/report.html"])
def test_a_proof_that_cannot_be_written_is_saved_elsewhere(run, monkeypatch, option):
    Path("gone").mkdir()
    before_delivery(monkeypatch, Path("gone").rmdir)
    status, out, err = run(f"solve well.toml {option}")
    (name,) = re.findall("the certificate was saved as (.+) instead", err)
    assert status == 2 and "minimum = -3" in out and spp.verify(name).value == -3


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is full")
def test_a_full_disk_costs_no_proof(run):
    status, _, err = run("solve well.toml --certificate /dev/full")
    (saved,) = Path().glob("*.json")
    assert status == 2 and "No space left" in err and spp.verify(saved).value == -3


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_after_the_search_waits_for_the_result(run, monkeypatch, number):
    before_delivery(monkeypatch, lambda: signal.raise_signal(number))
    status, out, _ = run("solve well.toml --certificate proof.json")
    assert status == 130 and "minimum = -3" in out and spp.verify("proof.json").value == -3


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_log_behind_standard_output_is_continued(run, name):
    Path("link").symlink_to("/dev/stdout")
    Path("log").write_text("earlier\n")
    with Path("log").open("a") as log:
        subprocess.run(
            [*COMMAND, "solve", "well.toml", "--certificate", name], stdout=log, check=True
        )
    first, _, rest = Path("log").read_text().partition("\n")
    _, end = json.JSONDecoder().raw_decode(rest)
    assert first == "earlier" and "minimum = -3" in rest[end:]
    assert spp.verify(spp.Certificate(rest[:end])).value == -3


@posix
def test_the_file_behind_standard_input_is_not_overwritten(run):
    with Path("well.toml").open() as source:
        command = [*COMMAND, "solve", "-", "--certificate", "well.toml"]
        done = subprocess.run(command, stdin=source, capture_output=True, text=True)
    assert done.returncode == 2 and "it is the input file" in done.stderr
    assert Path("well.toml").read_text() == WELL


def test_verify_says_that_a_page_is_not_checked_and_prints_the_hash(run):
    run("solve well.toml --certificate proof.json --report page.html")
    digest, page = spp.Certificate.load("proof.json").sha256, Path("page.html")
    assert digest in page.read_text(encoding="utf-8")
    page.write_text(page.read_text(encoding="utf-8").replace("minimum", "maximum"), "utf-8")
    status, out, _ = run("verify page.html")
    assert status == 0 and digest in out and "The page's text was not checked" in out
    _, out, err = run("verify page.html --json")
    assert json.loads(out)["sha256"] == digest and "not checked" in err
    _, out, _ = run("verify proof.json")
    assert digest in out and "not checked" not in out


def test_the_text_says_which_game_was_read(run):
    Path("game.csv").write_text("Duel\nMe,L,R,Total\nU,3,-0.5,2.5\nD,-2,1,-1\n")
    status, out, err = run("solve game.csv")
    assert (status, err) == (0, "")
    assert out.splitlines()[1:7] == [
        "A game of 2 rows and 2 columns. The row player gets the payoffs, and maximises.",
        "Labels: line 2 for the columns, column 1 for the rows.",
        'Left out of the game: line 1 ("Duel"), the corner "Me", the column "Total".',
        "      L     R",
        "  U   3  -0.5",
        "  D  -2     1",
    ]


def test_a_doubt_goes_to_standard_error_until_labels_settles_it(run):
    Path("game.csv").write_text("Shop,2031,2030\nTea,3,-1\nJam,-2,1\n")
    status, out, err = run("solve game.csv --json")
    assert (status, json.loads(out)["value"]["exact"]) == (0, "2030")
    assert err.startswith("exactspp: warning: game.csv: line 1") and "--labels both" in err
    _, out, err = run("solve game.csv --json --labels both --certificate proof.json")
    assert (json.loads(out)["value"]["exact"], err) == ("1/7", "")
    assert run("verify proof.json --problem game.csv --labels both")[0] == 0
    assert run("verify proof.json --problem game.csv")[0] == 1
    assert run("verify proof.json --labels both")[0] == run("solve well.toml --labels both")[0] == 2


def test_a_doubtful_formula_is_told_too(run):
    Path("well.toml").write_text(WELL.replace("4*x", "8*x^1/2"))
    status, out, err = run("solve well.toml")
    assert status == 0 and "minimum = -3" in out and "write a^(1/2)" in err


def test_certify_takes_a_radius_and_a_lone_maximiser(run):
    Path("top.toml").write_text('objective = "2*y - y^2"\n[maximize]\nvariables = ["y"]')
    for radius, status in ("0.01", "saddle"), ("1e-4", "refuted"):
        data = json.loads(run(f"certify top.toml --y 1.001 --radius {radius} --json")[1])
        assert (data["status"], data["given"]["value"]["exact"]) == (status, "999999/1000000")
