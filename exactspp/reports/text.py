"""A result as plain text, for a terminal."""

from collections.abc import Iterator

from exactspp.checker.conclusions import Status
from exactspp.inputs.numbers import to_rational
from exactspp.model.digits import Number, decimal_text
from exactspp.model.statement import Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.departures import account
from exactspp.reports.numbers import ExactForms, is_all_of, rough, rough_point
from exactspp.search.record import Candidate, Result

_LONGEST_EXACT = 100  # characters; JSON and reports have the longer ones


def result_text(result: Result) -> str:
    lines = [result.problem.heading] if result.problem.name else []
    if result.value is not None:
        lines += _saddle(result, result.value)
    elif result.claim and result.status != Status.UNDECIDED:
        lines.append(f"Proved. {result.claim}")
    else:
        lines += _undecided(result)
    if told := account(result):
        lines += [f"\n{told[0]}", *(f"  {departure}" for departure in told[1])]
    return "\n".join(lines)


def bounds_text(result: Result) -> str:
    """Return in a few words where the value lies: as far as it is proved, or else an estimate."""
    name = "minimum" if result.problem.is_minimisation else "value"
    if result.value is not None:
        return f"{name} = {rounded_text(result.value, 7)}"
    if result.maxmin.lower is None and result.minmax.upper is None:
        best = result.candidate
        return f"{name} about {best.theta1:.5g} to {best.theta2:.5g}" if best else ""
    low, high = (
        missing if end is None else decimal_text(to_rational(end + outwards * abs(end) / 10**6), 7)
        for end, outwards, missing in (
            (result.maxmin.lower, -1, "-inf"),
            (result.minmax.upper, 1, "inf"),
        )
    )
    return f"{low} <= {name} <= {high}"


def _saddle(result: Result, value: Number) -> Iterator[str]:
    problem, count, forms = result.problem, len(result.points), ExactForms()
    if problem.is_minimisation:
        noun = "global minimiser"
        yield f"Proved. F attains its global minimum at the {_plural('point', count)} below."
    else:
        noun = "saddle point"
        yield f"Proved. F has the {_plural(noun, count)} below."
    label = "minimum" if problem.is_minimisation else "value"
    yield f"\n{label} = {_number(value, result.digits, forms)}"
    names = problem.shown_names
    width = max(map(len, names))
    for number, point in enumerate(result.points, 1):
        yield f"\n{noun} {number}" if count > 1 else f"\n{noun}"
        for name, coordinate in zip(names, point.x + point.y, strict=True):
            yield f"  {name:{width}} = {_number(coordinate, result.digits, forms)}"


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{count} {noun}s"


def _number(number: Number, digits: int, forms: ExactForms) -> str:
    decimal, exact = rounded_text(number, digits), forms.text(number)
    if exact is None or (len(exact) > _LONGEST_EXACT and number.rational is None):
        return f"{decimal}  (rounded)"
    if is_all_of(number, decimal):
        return f"{exact} = {decimal}" if "/" in exact else exact
    return f"{exact}  (about {decimal})"


def _undecided(result: Result) -> Iterator[str]:
    yield f"Undecided: {result.reason}"
    if result.candidate:
        yield "\nBest candidate (unproved, in floating point):"
        yield from (f"  {line}" for line in _candidate(result.problem, result.candidate))
    yield f"\nProved on the way. {result.claim}" if result.claim else "\nNothing is proved."


def _candidate(problem: Statement, candidate: Candidate) -> Iterator[str]:
    for side, point in zip(problem.sides, (candidate.x, candidate.y), strict=True):
        if side.variables:
            yield f"{side.letter} = {rough_point(point)}"
    yield f"F = {rough(candidate.value)}"
    yield f"least F found over x: {rough(candidate.theta1)}"
    if not problem.is_minimisation:
        yield f"greatest F found over y: {rough(candidate.theta2)}"
