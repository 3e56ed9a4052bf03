"""The command line ends on time and with what it has, whatever the search is doing."""

import ctypes
import json
import os
import re
import signal
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest

import exactspp as spp
from exactspp import schedule
from exactspp.cli import main, worker
from exactspp.prover.saddle import SaddleAttempt

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="the stand-ins need a fork and /proc"
)
WELL = 'objective = "x^4 - 4*x"\n[minimize]\nvariables = ["x"]'


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    """Return a function that runs the command with a stand-in for the proof."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    Path("well.toml").write_text(WELL)

    def outcome(stand_in, seconds=300):
        monkeypatch.setattr(SaddleAttempt, "proof", lambda *_: stand_in())
        status = main(
            f"solve well.toml --json --certificate proof.json --time-limit {seconds}".split()
        )
        out, err = capsys.readouterr()
        return status, json.loads(out), err

    return outcome


def stuck():
    """One compiled call that keeps Python's lock, as FLINT's do."""
    while True:
        ctypes.PyDLL(None).sleep(600)


def busy():
    while True:
        pass


def assert_has_the_easy_bound(result, words):
    assert result["status"] == "undecided" and words in result["reason"]
    assert result["candidate"]["value"] == pytest.approx(-3)
    upper = spp.verify("proof.json").minmax.upper
    assert -3 < upper == Fraction(result["minmax"]["upper"]) < -2.999


def test_a_compiled_call_is_ended_while_the_line_ticks(solve, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, result, err = solve(stuck, 1)
    assert status == 1
    assert_has_the_easy_bound(result, "time limit of 1 s")
    assert len(set(re.findall(r"(\d+) s \| -inf <= minimum <= -2.9999\d+ \| proving", err))) > 1


def test_a_call_that_takes_all_memory_is_ended(solve, monkeypatch):
    most = worker.resident_bytes(os.getpid()) + 200_000_000
    monkeypatch.setattr(schedule, "MOST_PROCESS_BYTES", most)
    assert_has_the_easy_bound(solve(lambda: (b"x" * most, stuck()))[1], "out of memory")


def test_a_crash_loses_nothing(solve):
    assert_has_the_easy_bound(solve(lambda: os._exit(9))[1], "ended with status 9")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize(("presses", "then"), [(1, busy), (2, stuck)])
def test_ctrl_c_and_sigterm_give_what_there_is(solve, number, presses, then):
    def press():
        for _ in range(presses):
            os.kill(os.getppid(), number)
            os.kill(os.getpid(), number)
            time.sleep(0.2)
        then()

    status, result, err = solve(press)
    assert (status, err) == (130, "exactspp: interrupted\n")
    assert_has_the_easy_bound(result, "interrupted")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_reading_the_file_is_limited_too(solve, monkeypatch):
    monkeypatch.setattr(schedule, "LAST_SECONDS", 0)
    monkeypatch.setattr(spp, "load", lambda *_, **__: busy())
    status, result, _ = solve(busy, 0.01)
    assert status == 1 and "reading the file" in result["reason"]
