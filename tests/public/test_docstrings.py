"""Each public function and class shows an example, and the example is right."""

import doctest

import pytest

import exactspp as spp


@pytest.mark.parametrize("name", spp.__all__)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for test in doctest.DocTestFinder().find(getattr(spp, name), globs={"spp": spp}):
        runner.run(test)
    assert runner.tries and not runner.failures
