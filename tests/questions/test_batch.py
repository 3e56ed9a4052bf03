import os
import pickle
import sys
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
import sympy

import exactspp as spp
from exactspp.questions.solve import run_solve

DISC = spp.ball(["x1", "x2"]), spp.ball(["y1", "y2"])
IRRATIONAL = spp.Problem("x^4 - 8*x - y^2", spp.space("x"), spp.space("y"))
ENCLOSED = spp.Problem("x1^4 + x2^4 + x1*y1 + 3*x2*y2 + x1*y2 - 9*x1 + 7*x2 - y1^4 + y2", *DISC)
GAP = spp.Problem("(x - y)^2", spp.box("x"), spp.box("y"))


def level(value):
    return spp.Problem(f"x^2 + x*y - y^2 + {value}", spp.cube("x"), spp.cube("y"))


def values(results):
    return [result.value and result.value.exact() for result in results]


class Fatal(spp.Problem):
    """Ends the process that unpickles it, as a lack of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


FATAL = Fatal("x", spp.box("x"), name="fatal")


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address="127.0.0.1:0",
        ) as local,
        distributed.Client(local) as client,
    ):
        yield client


@pytest.fixture
def no_retries():
    with pytest.importorskip("dask").config.set({"distributed.scheduler.allowed-failures": 0}):
        yield


def check_mixed_batch(executor):
    problems = [IRRATIONAL, GAP, "game.toml", level(3), ENCLOSED, level(3)]
    results = spp.solve_many(iter(problems), executor, digits=7)
    assert [r.status for r in results] == ["saddle", "no_saddle", "undecided", *["saddle"] * 3]
    assert "item 2 is of type str" in results[2].reason
    assert "item 2" in repr(results[2])
    assert {result.digits for result in results} == {7}
    assert sympy.simplify(results[0].points[0].x[0].exact() ** 3) == 2
    for i in (0, 1, 3, 4, 5):
        assert results[i].problem == problems[i]
        assert spp.verify(results[i].certificate, problems[i]).status == results[i].status
    assert results[4].value.decimal(60) == spp.verify(results[4].certificate).value.decimal(60)


def test_without_an_executor():
    check_mixed_batch(None)
    assert spp.solve_many([]) == []


def test_on_threads():
    with ThreadPoolExecutor(3) as pool:
        check_mixed_batch(pool)


def test_on_spawned_processes():
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        check_mixed_batch(pool)
        assert pool.submit(abs, -1).result() == 1


def test_on_dask(no_retries, cluster):
    check_mixed_batch(cluster.get_executor())
    results = spp.solve_many([level(1), FATAL, level(2)], cluster.get_executor())
    assert values(results) == [1, None, 2]
    assert "KilledWorker" in results[1].reason
    with pytest.raises(spp.InputError, match="get_executor"):
        spp.solve_many([GAP], cluster)


def test_dying_workers_cost_no_other_result():
    problems = [level(0), FATAL, level(2), level(3), level(4), FATAL, level(6)]
    with ProcessPoolExecutor(2) as pool:
        results = spp.solve_many(problems, pool)
    assert values(results) == [0, None, 2, 3, 4, None, 6]
    assert results[5].problem is FATAL
    assert results[5].status == "undecided"
    assert "worker process died" in results[5].reason


def test_an_error_in_one_search_costs_no_other_result(monkeypatch):
    damaged = level(1)

    def solve(problem, options):
        return run_solve(problem, options) if problem is not damaged else None + 1

    monkeypatch.setattr("exactspp.questions.batch.run_solve", solve)
    results = spp.solve_many([level(0), damaged, level(2)])
    assert values(results) == [0, None, 2]
    assert "solve raised TypeError" in results[1].reason


def test_a_pole_is_named_as_bad_input():
    (result,) = spp.solve_many([spp.Problem("1/x", spp.box("x", -1, 1))])
    assert result.status == "undecided"
    assert result.reason.startswith("this is bad input: the objective has no value at x = 0")


def test_a_closed_executor_is_named_as_the_cause():
    pool = ThreadPoolExecutor(1)
    pool.shutdown()
    (result,) = spp.solve_many([GAP], pool)
    assert result.status == "undecided"
    assert "shutdown" in result.reason


class Interrupted(Executor):
    """Starts nothing, and meets Ctrl-C at the third problem."""

    def __init__(self):
        self.futures = []

    def submit(self, *_):
        if len(self.futures) == 2:
            raise KeyboardInterrupt
        self.futures.append(Future())
        return self.futures[-1]


def test_an_interrupt_cancels_pending_work():
    executor = Interrupted()
    with pytest.raises(KeyboardInterrupt):
        spp.solve_many([GAP] * 5, executor)
    assert [future.cancelled() for future in executor.futures] == [True, True]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fast"}, "method must be"),
        ({"digits": 0}, "digits must be"),
        ({"time_limit": -1}, "time limit"),
        ({"solver": "none"}, "not an installed"),
        ({"timeout": 3}, "timeout is not an option.*time_limit"),
        ({"progress": "yes"}, "progress must be"),
        ({"executor": 4}, "executor must be"),
        ({"problems": GAP}, "list of problems"),
        ({"problems": "game.toml"}, "list of problems"),
    ],
    ids=str,
)
def test_bad_options_are_refused_before_any_work(options, message):
    executor = Interrupted()
    with pytest.raises(spp.InputError, match=message):
        spp.solve_many(**{"problems": [GAP], "executor": executor, **options})
    assert not executor.futures


@pytest.mark.parametrize(
    ("terminal", "progress", "shown"),
    [
        (False, None, ""),
        (True, False, ""),
        (False, True, "1/2 done, 1 no_saddle\n2/2 done, 1 saddle, 1 no_saddle\n"),
        (True, None, "\r0/2 done\r1/2 done, 1 no_saddle\r2/2 done, 1 saddle, 1 no_saddle\n"),
    ],
)
def test_progress(terminal, progress, shown, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    spp.solve_many([GAP, level(0)], progress=progress)
    assert capsys.readouterr() == ("", shown)


@pytest.mark.parametrize("problem", [IRRATIONAL, ENCLOSED], ids=["field", "enclosure"])
def test_results_pickle_after_use(problem):
    result = spp.solve(problem)
    digits = result.points[0].x[0].decimal(200)
    exact = result.points[0].x[0].exact()
    again = pickle.loads(pickle.dumps(result))
    assert again.certificate == result.certificate
    assert (again.points[0].x[0].decimal(200), again.points[0].x[0].exact()) == (digits, exact)


def note_start(path):
    with path.open("a") as log:
        log.write("started\n")


def test_a_replacement_pool_keeps_the_settings(tmp_path):
    log = tmp_path / "workers"
    with ProcessPoolExecutor(
        1, initializer=note_start, initargs=[log], max_tasks_per_child=1
    ) as pool:
        results = spp.solve_many([FATAL, level(1), level(2)], pool)
    assert values(results) == [None, 1, 2]
    assert len(log.read_text().split()) >= 4  # two that died, and one for each other problem
