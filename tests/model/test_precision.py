"""One thread's search must hang no forked child, no check, and no other thread's time limit."""

import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_all_start_methods, get_context

import pytest
from checker.building import SAMPLES

import exactspp as spp
from exactspp.local.region import Region

PROBLEM = spp.Problem("x^4 - x - y^2", spp.cube("x"), spp.cube("y"))


@pytest.fixture
def another_search(monkeypatch):
    """Another thread is in the middle of a search, and of a cached property."""
    inside, done, projected = threading.Event(), threading.Event(), Region.projected

    def stuck(self, starts):
        if threading.current_thread() is thread:
            inside.set()
            done.wait()
        return projected(self, starts)

    monkeypatch.setattr(Region, "projected", stuck)
    thread = threading.Thread(target=spp.solve, args=[PROBLEM])
    thread.start()
    assert inside.wait(120)
    yield
    done.set()
    thread.join()


@pytest.mark.skipif("fork" not in get_all_start_methods(), reason="this platform does not fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_pool_forked_meanwhile_works(another_search):
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        (result,) = spp.solve_many([PROBLEM], pool, time_limit=120)
    assert result.status == "saddle"


def test_waiting_counts_against_the_time_limit(another_search):
    result = spp.solve(PROBLEM, time_limit=0.1)
    assert result.status == "undecided" and "another thread was solving" in result.reason


def test_a_check_does_not_wait_for_it(another_search):
    claims, path = [], SAMPLES / "saddle-enclosure.json"
    thread = threading.Thread(target=lambda: claims.append(str(spp.verify(path))), daemon=True)
    thread.start()
    thread.join(120)
    assert "x = -1.47299760111403" in claims[0]
