import json
import logging
import os
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import exactspp as spp
from exactspp.cli import main
from exactspp.questions.supervisor import SUPERVISOR

GAME = """
name = "game"
objective = "x1^2 + x1*y1 - y1^2 - x1"
[minimize]
variables = ["x1"]
set = "cube"
[maximize]
variables = ["y1"]
set = "cube"
"""
COMMAND = [sys.executable, "-m", "exactspp"]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    Path("game.toml").write_text(GAME)


@pytest.fixture
def run(capsys):
    def outcome(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return outcome


@pytest.fixture
def proof(run):
    assert run("solve game.toml --certificate proof.json")[0] == 0
    return Path("proof.json")


@pytest.fixture
def no_search(monkeypatch):
    for name in "solve", "bounds":
        monkeypatch.setattr(spp, name, lambda *_, **__: pytest.fail("the search started"))


def test_solve_prints_the_result_and_nothing_else(run):
    assert run("solve game.toml") == (0, f"{spp.solve(spp.load('game.toml'))}\n", "")


def test_json_has_the_requested_digits(run):
    status, out, _ = run("solve game.toml --json --digits 4")
    result = json.loads(out)
    assert (status, result["status"], result["reason"]) == (0, "saddle", None)
    assert result["value"] == {"decimal": "-0.2000", "exact": "-1/5"}
    assert result["points"][0]["x"] == {"x1": {"decimal": "0.4000", "exact": "2/5"}}


def test_ten_thousand_digits(run):
    Path("root.toml").write_text(
        'objective = "x"\n[minimize]\nvariables = ["x"]\nconstraints = ["x^2 <= 2"]'
    )
    status, out, _ = run("solve root.toml --json --digits 10000 --report report.md")
    assert status == 0
    assert len(json.loads(out)["value"]["decimal"]) == len("-.") + 10000
    assert "global minimum" in run("solve root.toml --digits 10000")[1]


def test_bounds(run):
    status, out, _ = run("bounds game.toml --json --tolerance 1e-3 --certificate proof.json")
    result = json.loads(out)
    assert (status, result["status"]) == (0, "proved")
    for name in "minmax", "maxmin", "mixed":
        lower, upper = (Fraction(result[name][end]) for end in ("lower", "upper"))
        assert lower <= Fraction(-1, 5) <= upper <= lower + Fraction(1, 1000)
    assert run("verify proof.json --problem game.toml")[0] == 0


def test_only_minmax_leads_with_the_design(run):
    status, out, _ = run("bounds game.toml --only minmax --tolerance 1e-4 --report r.md")
    assert status == 0
    assert out.index("<= min-max <=") < out.index("  x1 = 0.4") < out.index("The exact claim")
    for text in out, Path("r.md").read_text(encoding="utf-8"):
        assert "max-min" not in text.lower()
    result = json.loads(run("bounds game.toml --only minmax --json")[1])
    assert {"minmax", "maxmin", "mixed"} <= result.keys()


def test_a_stopped_search_remembers_which_bracket_was_asked_for(run, monkeypatch):
    bounds = spp.bounds

    def crashing(*arguments, **options):
        found = bounds(*arguments, **options)
        SUPERVISOR.get().receive(replace(found, status=spp.Status.UNDECIDED, reason="?"))
        os._exit(3)

    monkeypatch.setattr(spp, "bounds", crashing)
    status, out, _ = run("bounds game.toml --only maxmin")
    assert status == 1
    assert "<= max-min <=" in out and "  y1 = 0.2" in out and "min-max" not in out


def test_a_file_without_a_minimiser(run):
    Path("top.toml").write_text('objective = "2 - abs(y - 1)"\n[maximize]\nvariables = ["y"]')
    status, out, _ = run("solve top.toml --certificate proof.json")
    assert status == 0 and "maximum = 2" in out
    assert run("report proof.json --output top.html") == (0, "", "")


@pytest.mark.parametrize("command", ["solve", "bounds"])
def test_an_objective_without_a_value_is_bad_input(run, command):
    Path("game.toml").write_text(GAME.replace("- x1", "- 1/x1"))
    status, out, err = run(f"{command} game.toml")
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_undecided_exits_with_1_and_writes_no_certificate(run):
    status, out, err = run("solve game.toml --time-limit 1e-9 --certificate c.json --report r.md")
    assert status == 1
    assert "Undecided: the time limit" in out
    assert "c.json was not written" in err
    assert not Path("c.json").exists()
    assert "nothing is proved" in Path("r.md").read_text(encoding="utf-8")


def test_verify_states_the_problem_and_the_claim(run, proof):
    status, out, _ = run("verify proof.json --problem game.toml")
    assert status == 0
    assert "F = x1^2 + x1*y1 - y1^2 - x1" in out
    assert "Accepted. F has a saddle point with value -1/5" in out


def test_a_rejection_names_the_condition(run, proof):
    Path("other.toml").write_text(GAME.replace("- x1", "+ x1"))
    status, out, _ = run("verify proof.json --problem other.toml")
    assert (status, out) == (1, "Rejected: the certificate is about another problem\n")
    proof.write_text(proof.read_text().replace('"2/5"', '"1/5"'))
    for line in "verify proof.json", "report proof.json --output report.md":
        status, out, _ = run(line)
        assert status == 1
        assert out.startswith("Rejected: proof: ")
    assert not Path("report.md").exists()


def test_verify_with_a_problem_file_loads_only_the_checker_and_its_reader(proof):
    script = """
import sys
before = set(sys.modules)
from exactspp.cli import main
status = main(["verify", "proof.json", "--problem", "game.toml"])
print(*(set(sys.modules) - before), file=sys.stderr)
sys.exit(status)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    loaded = {tuple(name.split(".")[:2]) for name in done.stderr.split()}
    packages = {name[0] for name in loaded if "cython" not in name[0]} - sys.stdlib_module_names
    assert packages == {"exactspp", "flint"}
    ours = {name[1] for name in loaded if name[0] == "exactspp" and name[1:]}
    assert ours == {"cli", "version", "storage", "model", "checker", "inputs", "public"}


@pytest.mark.parametrize("suffix", ["html", "md", "tex"])
def test_a_report_alone_can_be_checked_again(run, suffix):
    assert run(f"solve game.toml --report report.{suffix}")[0] == 0
    text = Path(f"report.{suffix}").read_text(encoding="utf-8")
    (name,) = re.findall(r"exactspp verify ([\w.-]+)", text)
    assert (name == "report.html") is (suffix == "html") is (not list(Path().glob("*.json")))
    status, out, _ = run(f"verify {name} --problem game.toml")
    assert status == 0 and "x1 = 2/5, y1 = 1/5" in out


def test_verify_prints_json_with_the_keys_of_solve(run, proof):
    solved, verified = (
        json.loads(run(f"{command} --json")[1])
        for command in ("solve game.toml", "verify proof.json")
    )
    assert list(solved) == list(verified)
    assert [key for key in solved if solved[key] != verified[key]] == ["iterations"]
    proof.write_text(proof.read_text().replace('{"x1^2": "1", "x1*y1"', '{"x1^2": "2", "x1*y1"', 1))
    status, out, _ = run("verify proof.json --json")
    rejected = json.loads(out)
    assert (status, rejected["status"], list(rejected)) == (1, "rejected", list(solved))
    assert rejected["reason"] and not rejected["points"]


@pytest.mark.parametrize("point", ["--x 0.4 --y 0.2", "--x x1=2/5 --y [0.2001]"])
def test_certify_proves_the_point_nearby(run, point):
    status, out, _ = run(f"certify game.toml {point} --json --certificate proof.json")
    assert (status, json.loads(out)["value"]["exact"]) == (0, "-1/5")
    assert spp.verify("proof.json").status == "saddle"


def test_certify_refutes_a_wrong_point(run):
    status, out, _ = run("certify game.toml --x -0.5 --y -1 --json")
    data = json.loads(out)
    assert (status, data["status"]) == (0, "refuted") and data["better_reply"]["player"] in "xy"


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ("--x 0.4", "y must give one number for each of (y1)"),
        ("--x 0,4 --y 0.2", "x must give one number for each of (x1)"),
        ("--x a=1 --y 0", "x must give one number"),
        ("--x x1=1,x1=0 --y 0", "name each variable once"),
        ("--x one --y 0", "not a finite number"),
    ],
)
def test_certify_says_what_is_wrong_with_a_point(run, point, cause):
    status, out, error = run(f"certify game.toml {point}")
    assert (status, out) == (2, "") and cause in error


def test_a_problem_comes_from_standard_input():
    done = subprocess.run([*COMMAND, "solve", "-"], input=GAME, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, f"{spp.solve(spp.load('game.toml'))}\n")


def test_the_labels_of_a_game_reach_every_output(run):
    Path("game.csv").write_text(",Go left,Go right\nHigh!,3,-1\nLow?,-2,1\n")
    text = run("solve game.csv --report report.md")[1]
    for output in text, Path("report.md").read_text(encoding="utf-8"):
        assert "Go left" in output and "Low?" in output
    data = json.loads(run("solve game.csv --json")[1])
    assert data["value"]["exact"] == "1/7" and data["labels"]["row_High"] == "High!"


def test_reports_name_the_saved_certificate(run):
    assert run("solve game.toml --certificate mine.json --report a.tex")[0] == 0
    assert run("report mine.json --output b.html") == (0, "", "")
    assert "exactspp verify mine.json" in Path("a.tex").read_text(encoding="utf-8")
    assert "exactspp verify b.html" in Path("b.html").read_text(encoding="utf-8")
    assert [path.name for path in Path().glob("*.json")] == ["mine.json"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required: COMMAND"),
        ("prove game.toml", "invalid choice"),
        ("solve missing.toml", "missing.toml: cannot read"),
        ("solve game.toml --digits 0", "digits must be between"),
        ("solve game.toml --digits many", "--digits"),
        ("solve game.toml --time-limit nan", "positive number of seconds"),
        ("solve game.toml --solver nonesuch", "nonesuch"),
        ("bounds game.toml --tolerance 0", "must be positive"),
        ("verify missing.json", "missing.json: cannot read"),
        ("report game.toml", "--output"),
    ],
)
def test_bad_input_gets_one_message(run, line, message):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize("command", ["solve", "bounds"])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--certificate missing/proof.json", "directory does not exist"),
        ("--certificate ./game.toml", "the input file"),
        ("--certificate link.json", "the input file"),
        ("--certificate .", "is a directory"),
        ("--certificate=", "is a directory"),
        ("--report report.pdf", ".md, .html or .tex"),
        ("--certificate both.md --report ./both.md", "the certificate's file"),
    ],
)
def test_output_paths_are_checked_before_the_search(run, no_search, command, options, message):
    os.link("game.toml", "link.json")
    status, _, err = run(f"{command} game.toml {options}")
    assert status == 2
    assert message in err
    assert Path("game.toml").read_text() == GAME


def test_a_failed_write_loses_neither_the_result_nor_the_report(run, monkeypatch):
    solve = spp.solve

    def solve_while_the_folder_goes(*arguments, **options):
        Path("folder").rmdir()
        return solve(*arguments, **options)

    Path("folder").mkdir()
    monkeypatch.setattr(spp, "solve", solve_while_the_folder_goes)
    status, out, err = run("solve game.toml --certificate folder/proof.json --report report.html")
    assert status == 2
    assert "value = -1/5" in out
    assert "cannot write" in err
    assert Path("report.html").exists()


def test_ctrl_c_stops_cleanly(run, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(spp, "solve", interrupted)
    assert run("solve game.toml") == (130, "", "exactspp: interrupted\n")


def test_a_name_cannot_fake_a_line(run):
    Path("game.toml").write_text(GAME.replace('"game"', r'"a\nProved. no\r\u001b[2K\u2028"'))
    for line in "solve game.toml --certificate proof.json", "verify proof.json":
        first = run(line)[1].split("\n")[0]
        assert first.isprintable()
        assert re.fullmatch(r'Problem "a.+Proved\. no.+"', first)


def test_an_ascii_locale_and_a_closed_pipe(run):
    Path("game.toml").write_text(GAME.replace("x1", "μ"), encoding="utf-8")
    run("solve game.toml --certificate proof.json")
    command = [*COMMAND, "verify", "proof.json"]
    environment = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    assert rb"\u03bc" in subprocess.check_output(command, env=environment)
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_progress_is_one_line_on_a_terminal_and_the_result_stands_alone(run, monkeypatch):
    solve = spp.solve

    def talkative(*arguments, **options):
        logging.getLogger("exactspp").info("working")
        print("a solver's warning")
        return solve(*arguments, **options)

    monkeypatch.setattr(spp, "solve", talkative)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, out, err = run("solve game.toml --json")
    assert json.loads(out)["status"] == "saddle"
    assert "working\r" in err
    assert "\n" not in err
    assert not err.split("\r")[-1]


def test_blas_gets_one_thread_unless_the_user_chose(run):
    os.environ.pop("OPENBLAS_NUM_THREADS", None)
    os.environ["OMP_NUM_THREADS"] = "3"
    run("verify missing.json")
    assert (os.environ["OPENBLAS_NUM_THREADS"], os.environ["OMP_NUM_THREADS"]) == ("1", "3")


def test_version():
    shown = subprocess.check_output([*COMMAND, "--version"], text=True)
    assert shown == f"exactspp {spp.__version__}\n"


@pytest.mark.skipif(os.name != "posix", reason="the stand-in calls the C library by its POSIX name")
def test_what_a_compiled_solver_prints_stays_out_of_the_json():
    script = """
import ctypes, os, sys
import exactspp as spp
from exactspp.cli import main
solve = spp.solve
def noisy(*arguments, **options):
    os.write(1, b"unbuffered")
    ctypes.CDLL(None).printf(b"buffered until the process ends")
    return solve(*arguments, **options)
spp.solve = noisy
sys.exit(main(["solve", "game.toml", "--json"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert json.loads(done.stdout)["status"] == "saddle"
