"""What a search did, in floating point. None of it is proved."""

from collections.abc import Iterator
from contextlib import suppress

from exactspp.checker.conclusions import Bracket
from exactspp.checker.proofs import KktProof, Proof
from exactspp.kkt.floats import magnitude, nearest_float
from exactspp.kkt.inverse import SingularConstraints, left_inverse
from exactspp.reports.answer import Answer
from exactspp.reports.brackets import NAMES, asked, optimum
from exactspp.reports.departures import STEP_NAMES, account
from exactspp.reports.formats.document import (
    Block,
    Display,
    Heading,
    Items,
    Paragraph,
    Table,
    Text,
    Verdict,
    counted,
    say,
    words,
)
from exactspp.reports.formats.formulas import Formula, decimal, formula, point
from exactspp.reports.multipliers import multiplier_blocks
from exactspp.reports.notation import Notation, move
from exactspp.reports.numbers import rough
from exactspp.search.record import Iteration, Result, Step, closest

_MOST_ROWS = 30
_STEPS = {
    Step.RELAXATION: "(4.6)",
    Step.CONVEX_PROGRAM: "program",
    Step.CENTRAL_PATH: "path",
    Step.LOCAL_SEARCH: "local",
    Step.KKT_POINTS: "KKT",
    Step.GIVEN: "given",
}
_SECURED = (("min-max", 1), ("infimum", 1), ("max-min", 0), ("supremum", 0))
_NOTES = {
    "step": "The step is what proposed the candidates: {}.",
    "$F$": "$F$ is the value at the iteration's best candidate, which may be a wrong one.",
    "$ϑ_1$": "$ϑ_1$ is the least value found by changing its $x$.",
    "$ϑ_2$": "$ϑ_2$ is the greatest found by changing its $y$.",
    "min-max": "Min-max is estimated from above, by the minimiser's best point so far.",
    "max-min": "Max-min is estimated from below, by the maximiser's best point so far.",
    "supremum": "The supremum is estimated by the best point so far.",
    "infimum": "The infimum is estimated by the best point so far.",
    "orders": "The orders are those of the upper and the two lower relaxations.",
    "flat": "Flat says whether the rank condition (4.7) held.",
    "cuts": "Cuts are the replies of each player that later candidates must withstand.",
}


def _verdict(result: Result, has_bounds: bool) -> Verdict:
    if not has_bounds:
        rest = "."
    elif result.method == "bounds":
        rest = " beyond the bounds below, which fall short of what was asked."
    else:
        rest = f" about whether a {result.problem.solution} exists; only the bounds below are."
    return Verdict(words("**Undecided: nothing is proved**{}", rest), is_proved=False)


def undecided_blocks(notation: Notation, result: Result, answer: Answer | None) -> Iterator[Block]:
    """Open an undecided result. `answer` has the bounds that were proved on the way."""
    yield _verdict(result, has_bounds=bool(answer))
    if result.reason:
        yield say("**Reason:** {}", " ".join(result.reason.split()))
    if answer and answer.design:  # which is proved, and so takes the place of the candidate
        yield Paragraph(words("**On the way:** ") + answer.sentence())
    elif candidate := result.candidate:
        yield say("Its best candidate, **unproved** and in floating point, was")
        for side, values in zip(result.problem.sides, (candidate.x, candidate.y), strict=True):
            if side.variables:
                yield Display(formula("{} ≈ {},", move(side), point(map(_rough, values))))
        yield Display(formula("F ≈ {}.", _rough(candidate.value)))


def departure_blocks(result: Result) -> Iterator[Block]:
    if told := account(result):
        yield say("{}", told[0])
        if told[1]:
            yield Items([words("{}", departure) for departure in told[1]])


def run_blocks(notation: Notation, result: Result, proof: Proof | None) -> Iterator[Block]:
    problem, steps = result.problem, list(enumerate(result.history, 1))
    yield Heading(2, "The search")
    yield say(
        "The method {} ran {}. Nothing in this section is part of a proof.",
        *(f"‘{result.method}’", counted(len(steps), "iteration")),
    )
    yield from departure_blocks(result)
    if len(steps) > _MOST_ROWS:
        yield say("The table has the first and the last {}.", _MOST_ROWS // 2)
        steps = steps[: _MOST_ROWS // 2] + steps[-_MOST_ROWS // 2 :]
    rows = [_cells(number, step, result) for number, step in steps]
    heads = [head for head in (rows[0] if rows else ()) if any(row[head] for row in rows)]
    if rows:
        yield Table(
            [words(head) for head in heads], [[row[head] for head in heads] for row in rows]
        )
        used = [STEP_NAMES[kind] for kind in Step if any(kind is s.step for _, s in steps)]
        notes = " ".join(_NOTES[head] for head in heads if head in _NOTES)
        yield say(notes.replace("{}", " or ".join(used)))
    if result.method == "reference" and not isinstance(proof, KktProof):
        with suppress(SingularConstraints):
            inverses = [left_inverse(side, problem.ring) for side in problem.sides]
            if any(inverses):
                yield Heading(3, "Multiplier polynomials")
                yield from multiplier_blocks(notation, inverses)


def estimates(step: Iteration, result: Result) -> dict[str, tuple[float, float]]:
    """Return the estimates from below and above of the values that were asked for, by name.

    Those that the proof overrules are left out, and so are all beside a proved value.
    """
    if result.value is not None:
        return {}
    proved = {s.name: s.bracket for s in asked(result.claim, None)} if result.claim else {}
    found = {"min-max": step.minmax, "max-min": step.maxmin}
    if alone := result.problem.lone_player:
        found = {optimum(alone): (step.minmax, step.maxmin)[alone.index]}
    elif result.only in ("minmax", "maxmin"):
        found = {NAMES[result.only]: getattr(step, result.only)}
    noise = _noise(result)
    return {
        name: ends
        for name, ends in found.items()
        if ends and _meets(proved.get(name, Bracket()), ends[0] - noise, ends[1] + noise)
    }


def _meets(bracket: Bracket, low: float, high: float) -> bool:
    return (bracket.lower is None or bracket.lower <= high) and (
        bracket.upper is None or low <= bracket.upper
    )


def _noise(result: Result) -> float:
    """Return the size below which a value of F is an error of rounding."""
    return nearest_float(magnitude(result.problem.polynomial) / 10**12)


def _cells(number: int, step: Iteration, result: Result) -> dict[str, Text]:
    noise = _noise(result)

    def cell(value: float | None) -> Text:
        if value is None:
            return []
        value = 0.0 if abs(value) < noise else value
        figures = 6 if 1e-4 <= abs(value) < 1e6 else 4  # a power of ten takes room
        return [decimal(f"{value + 0.0:.{figures}g}")]

    best, found = closest(step.candidates), estimates(step, result)
    first, second = (bool(side.variables) for side in result.problem.sides)
    orders = [step.order, *(best.orders if best else (None, None))]
    return {
        "no.": [str(number)],
        "step": [_STEPS[step.step]] if step.step else [],
        "$F$": cell(best.value if best else None),
        "$ϑ_1$": cell(best.theta1 if best and first else None),
        "$ϑ_2$": cell(best.theta2 if best and second else None),
        # Each player's best guarantee so far; the other ends are in the picture.
        **{name: cell(found[name][end] if name in found else None) for name, end in _SECURED},
        "orders": [", ".join(str(k or "–") for k in orders)] if any(orders) else [],
        "flat": [] if step.flat is None else ["yes" if step.flat else "no"],
        "cuts": [f"{len(step.cuts_x)} + {len(step.cuts_y)}"],
    }


def _rough(value: float) -> Formula:
    return decimal(rough(value))
