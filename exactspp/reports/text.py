"""A result as plain text, for a terminal."""

from collections.abc import Iterator

from exactspp.checker.conclusions import Claim, Status
from exactspp.checker.proofs import Proof
from exactspp.checker.reader import read
from exactspp.checker.wording import extent
from exactspp.model.digits import Number
from exactspp.model.statement import Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.appraisal import Appraisal, appraisal_of
from exactspp.reports.bounds_text import bracket_lines, claim_lines, design_lines
from exactspp.reports.brackets import are_disjoint, asked, bound_text, continuum_remark, value_name
from exactspp.reports.departures import account
from exactspp.reports.design import design_of
from exactspp.reports.given import given_lines, nearness
from exactspp.reports.labels import titles
from exactspp.reports.numbers import ExactForms, is_all_of, rough
from exactspp.reports.payoffs import game_lines
from exactspp.search.record import Candidate, Result

_LONGEST_EXACT = 100  # characters; JSON and reports have the longer ones
_NEXT = "\n`bounds` proves what each player can secure, such as the best worst case."


def result_text(result: Result) -> str:
    problem, appraisal = result.problem, appraisal_of(result)
    lines = [problem.heading] if problem.name else []
    lines += game_lines(problem)
    if result.value is not None:
        lines += _saddle(result, result.value, appraisal)
    elif result.claim and result.certificate and result.method == "bounds":
        lines += _bounds(result, result.claim, read(result.certificate.text)[1])
    elif result.claim and result.status != Status.UNDECIDED:
        lines.append(f"Proved. {result.claim}")
        if result.status == Status.NO_SADDLE and result.minmax.lower is not None:
            lines.append(_NEXT)
    else:
        lines += _undecided(result)
    if appraisal:
        lines += given_lines(problem, appraisal, result.digits)
    if told := account(result):
        lines += [f"\n{told[0]}", *(f"  {departure}" for departure in told[1])]
    return "\n".join(lines)


def status_text(result: Result) -> str:
    """Return in a few words where the value lies: as far as it is proved, or else an estimate."""
    alone = result.problem.lone_player
    name = value_name(result.problem)
    if result.value is not None:
        return f"{name} = {rounded_text(result.value, 7)}"
    lower, upper = result.maxmin.lower, result.minmax.upper
    if result.claim and (alone or result.only):
        (shown,) = asked(result.claim, result.only)
        name, lower, upper = name if alone else shown.name, shown.bracket.lower, shown.bracket.upper
    if lower is None and upper is None:
        # A candidate's two estimates enclose all three values, and say little of one.
        best = result.candidate if alone or not result.only else None
        return f"{name} about {best.theta1:.5g} to {best.theta2:.5g}" if best else ""
    low, high = (
        missing if end is None else bound_text(end, outwards, digits=7)
        for end, outwards, missing in ((lower, -1, "-inf"), (upper, 1, "inf"))
    )
    return f"{low} <= {name} <= {high}"


def _bounds(result: Result, claim: Claim, proof: Proof) -> Iterator[str]:
    brackets, verdict = asked(claim, result.only), "Proved."
    if result.status == Status.UNDECIDED:
        yield f"Undecided: {result.reason}"
        verdict = "\nProved on the way."
    head, *rest = bracket_lines(brackets)
    yield from (f"{verdict} {head}", *rest)
    if are_disjoint(brackets):
        yield "The brackets of min-max and max-min are disjoint, so F has no saddle point."
    if design := design_of(claim, proof, brackets):
        yield from design_lines(claim.problem, design)
    elif result.candidate:
        yield from _candidate(result.problem, result.candidate)
    yield from claim_lines(claim, brackets)


def _saddle(result: Result, value: Number, appraisal: Appraisal | None) -> Iterator[str]:
    problem, count, forms = result.problem, len(result.points), ExactForms()
    noun, label = problem.solution, value_name(problem)
    if problem.lone_player:
        yield f"Proved. F attains its global {label} at the {_plural('point', count)} below."
    else:
        yield f"Proved. F has the {_plural(noun, count)} below."
    if appraisal:
        yield nearness(appraisal, result.digits)
    yield extent(problem, count, result.complete)
    if result.seems_continuum:
        yield continuum_remark(problem)
    yield f"\n{label} = {_number(value, result.digits, forms)}"
    names = titles(problem)
    width = max(map(len, names))
    for number, point in enumerate(result.points, 1):
        yield f"\n{noun} {number}" if count > 1 else f"\n{noun}"
        for name, coordinate in zip(names, point.x + point.y, strict=True):
            yield f"  {name:{width}} = {_number(coordinate, result.digits, forms)}"


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{count} {noun}s"


def _number(number: Number, digits: int, forms: ExactForms) -> str:
    decimal, exact = rounded_text(number, digits), forms.text(number)
    if exact is None and decimal.startswith("0e"):  # it was not told from zero
        return f"0 +/- 1{decimal[1:]}"
    if exact is None or (len(exact) > _LONGEST_EXACT and number.rational is None):
        return f"{decimal}  (rounded)"
    if "CRootOf" in exact:  # which tells a reader nothing of its size
        return f"{decimal}  (rounded; exactly {exact})"
    if is_all_of(number, decimal):
        return f"{exact} = {decimal}" if "/" in exact else exact
    return f"{exact}  (about {decimal})"


def _undecided(result: Result) -> Iterator[str]:
    yield f"Undecided: {result.reason}"
    if result.candidate:
        yield from _candidate(result.problem, result.candidate)
    yield f"\nProved on the way. {result.claim}" if result.claim else "\nNothing is proved."


def _candidate(problem: Statement, candidate: Candidate) -> Iterator[str]:
    players, names = [side for side in problem.sides if side.variables], titles(problem)
    yield "\nBest candidate (unproved, in floating point):"
    for side in players:
        named = zip(side.variables, (candidate.x, candidate.y)[side.index], strict=True)
        yield "  " + ", ".join(f"{names[i]} = {rough(value)}" for i, value in named)
    yield f"  F = {rough(candidate.value)}"
    for side in players:
        word, found = (("least", candidate.theta1), ("greatest", candidate.theta2))[side.index]
        yield f"  {word} F that the {side.role} found: {rough(found)}"
