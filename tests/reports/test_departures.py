from dataclasses import replace

import catalogue

import exactspp as spp
from exactspp.reports.departures import account
from exactspp.search.record import Aid, Candidate, Iteration, Step

FOLLOWED = "The run followed the paper's algorithm"


def test_a_run_that_keeps_to_the_paper_says_so():
    result = spp.solve(catalogue.problem("example-6-05"), method="reference")
    assert [(step.step, step.flat) for step in result.history] == [("relaxation", True)]
    assert FOLLOWED in str(result)


def test_every_output_says_where_the_run_left_the_paper(tmp_path):
    result = spp.solve(catalogue.problem("parrilo-2-1-guessing"), method="reference")
    steps = [step.step for step in result.history]
    first = steps.index("local_search")
    assert set(steps[:first]) == {"relaxation"} and result.history[first - 1].flat is None
    texts = [str(result), result._repr_markdown_()]
    for suffix in ("md", "html", "tex"):
        spp.write_report(result, tmp_path / f"report.{suffix}")
        texts.append((tmp_path / f"report.{suffix}").read_text(encoding="utf-8"))
    for text in texts:
        assert f"In iteration {first}, relaxation" in text and "seemed infeasible" in text
        assert "local search took the place of relaxation" in text and FOLLOWED not in text


def test_the_method_auto_records_its_steps_and_has_no_paper_to_leave():
    result = spp.solve(catalogue.problem("parrilo-2-1-guessing"))
    assert [step.step for step in result.history[:2]] == ["central_path", "local_search"]
    assert "paper" not in str(result)


def test_each_departure_lists_its_iterations():
    seen, unrelaxed = (Candidate((0,), (0,), 0, 0, 0, orders) for orders in ((2, 2), (2, None)))
    plain = Iteration((seen,), (), (), 2, step=Step.RELAXATION, flat=True)
    rough = replace(plain, flat=False)
    history = [rough, plain, rough, rough, rough, replace(plain, aids=(Aid.BALL, Aid.TILT))]
    history += [replace(plain, candidates=(unrelaxed,)), replace(plain, candidates=())]
    history += [replace(plain, order=None)] * 2
    problem = catalogue.problem("parrilo-2-1-guessing")
    _, found = account(spp.Result(problem, "undecided", history=history, method="reference"))
    expected = [
        ("iterations 1 and 3 to 5", "(4.7) did not hold"),
        ("iteration 6", "a ball"),
        ("iteration 6", "linear term"),
        ("iteration 7", "(4.14) or (4.22)"),
        ("iteration 8", "no new candidate"),
        ("iterations 9 and 10", "too large"),
    ]
    for line, (numbers, words) in zip(found, expected, strict=True):
        assert line.startswith(f"In {numbers},") and words in line
