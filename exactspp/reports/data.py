"""A result as strict JSON. docs/command-line.md lists the keys."""

import json
import math
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactspp.checker.conclusions import Bracket, Claim, Status, Strategy
from exactspp.model.digits import Number
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.appraisal import Appraisal, Value, appraisal_of, value_text
from exactspp.reports.numbers import ExactForms, ratio
from exactspp.search.record import NO_PROBLEM, Candidate, Result
from exactspp.storage.certificate import Certificate


def result_json(result: Result) -> str:
    return json.dumps(_Encoder(result).document(), indent=2, allow_nan=False)


def claim_json(claim: Claim, certificate: Certificate) -> str:
    return result_json(Result(claim.problem, claim.status, claim, certificate))


def rejection_json(reason: str) -> str:
    """Return the same keys for a certificate that proves nothing."""
    document = _Encoder(Result(NO_PROBLEM, Status.UNDECIDED, reason=reason)).document()
    return json.dumps(document | {"status": "rejected"}, indent=2)


class _Encoder:
    def __init__(self, result: Result) -> None:
        # An undecided result may have come at the time limit, which leaves no time for a search.
        self._result, self._forms = result, ExactForms(result.status != Status.UNDECIDED)

    def document(self) -> dict[str, Any]:
        result, appraisal = self._result, appraisal_of(self._result)
        reply = result.claim and result.claim.better_reply
        labelled = zip(result.problem.names, result.problem.labels, strict=False)
        return {
            "name": result.problem.name,
            "status": str(result.status),
            "statement": result.claim and result.claim.statement,
            "reason": result.reason,
            "iterations": result.iterations,
            "value": None if result.value is None else self._number(result.value),
            "points": [
                {"x": self._point("x", point.x), "y": self._point("y", point.y)}
                for point in result.points
            ],
            "complete": result.complete,
            "seems_continuum": result.seems_continuum,
            "minmax": self._bracket(result.minmax),
            "maxmin": self._bracket(result.maxmin),
            "mixed": self._bracket(result.mixed),
            "better_reply": reply and {"player": reply[0], "point": self._point(*reply)},
            "candidate": result.candidate and self._candidate(result.candidate),
            "labels": {name: label for name, label in labelled if label},
            "given": appraisal and self._given(appraisal),
            "sha256": result.certificate and result.certificate.sha256,
        }

    def _number(self, number: Number | str) -> dict[str, str | None]:
        if isinstance(number, str):  # a polynomial in the opponent's variables
            return {"decimal": None, "exact": None, "polynomial": number}
        return {
            "decimal": rounded_text(number, self._result.digits),
            "exact": self._forms.text(number),
        }

    def _point(self, player: str, coordinates: Sequence[Number | str]) -> dict[str, Any]:
        return self._named(player, [self._number(c) for c in coordinates])

    def _named(self, player: str, values: Sequence[Any]) -> dict[str, Any]:
        problem = self._result.problem
        names = (problem.names[i] for i in problem.sides["xy".index(player)].variables)
        return dict(zip(names, values, strict=True))

    def _bracket(self, bracket: Bracket) -> dict[str, Any]:
        lower, upper = bracket.lower_strategy, bracket.upper_strategy
        return {
            "lower": lower and ratio(lower.level),
            "upper": upper and ratio(upper.level),
            "lower_strategy": lower and self._strategy(lower),
            "upper_strategy": upper and self._strategy(upper),
        }

    def _strategy(self, strategy: Strategy) -> dict[str, Any]:
        return {
            "player": strategy.player,
            "points": [self._point(strategy.player, point) for point in strategy.points],
            "weights": strategy.weights and list(map(ratio, strategy.weights)),
        }

    def _given(self, appraisal: Appraisal) -> dict[str, Any]:
        problem, given = self._result.problem, appraisal.given
        x, y = ([self._value(given.point[i]) for i in side.variables] for side in problem.sides)
        texts = problem.spelled(breach.condition for breach in appraisal.breaches)
        return {
            "x": self._named("x", x),
            "y": self._named("y", y),
            "value": self._value(appraisal.value),
            "distance": None if appraisal.distance is None else self._number(appraisal.distance),
            "radius": self._value(given.radius),
            "broken": [
                {"player": b.side.letter, "constraint": text, "value": self._value(b.value)}
                for b, text in zip(appraisal.breaches, texts, strict=True)
            ],
        }

    def _value(self, value: Value | None) -> dict[str, str | None] | None:
        if value is None:
            return None
        exact = str(value) if isinstance(value, fmpq) else None
        return {"decimal": value_text(value, self._result.digits), "exact": exact}

    def _candidate(self, candidate: Candidate) -> dict[str, Any]:
        return {
            "proved": False,
            "x": self._named("x", list(map(_finite, candidate.x))),
            "y": self._named("y", list(map(_finite, candidate.y))),
            "value": _finite(candidate.value),
            "theta1": _finite(candidate.theta1),
            "theta2": _finite(candidate.theta2),
        }


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
