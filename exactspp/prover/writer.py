"""A problem and its proof as JSON text, in the latest format version."""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from exactspp.checker.proofs import (
    Block,
    BoundsProof,
    Confinement,
    Cover,
    Defined,
    EmptyProof,
    ExclusionProof,
    GapProof,
    Guarantee,
    Identity,
    KktProof,
    Pins,
    Proof,
    Reply,
    SaddlePair,
    SaddleProof,
    Split,
    Step,
    Steps,
    ZeroSum,
)
from exactspp.checker.reader import FORMAT, VERSION
from exactspp.checker.rivalry import with_room
from exactspp.model.constants import Constants, Interval
from exactspp.model.names import constant_names, definition_names
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Statement
from exactspp.prover.stating import polynomial_data, problem_data

_WIDTH = 100
_MANY_BLOCKS = 30  # of an identity, which then get one line each
_DEEPEST = 12  # indentation, so that a tree of splits is not mostly blanks
_ENCODE = json.JSONEncoder(ensure_ascii=False).encode


def write(problem: Statement, proof: Proof) -> str:
    """Return the certificate's text; the same proof always gives the same text."""
    claim, body = _Writer(problem, Constants(problem.width())).proof(proof)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "problem": problem_data(problem),
        "claim": claim,
        "proof": body,
    }
    return _layout(document) + "\n"


class _Writer:
    """Writes the records that lie in one ring."""

    def __init__(self, problem: Statement, constants: Constants) -> None:
        self._problem, self._constants = problem, constants
        count = len(problem.definitions)
        copies = definition_names(count, count and (constants.first - problem.width()) // count)
        self._names = [*problem.names, *copies, *constant_names(len(constants.box))]

    def proof(self, proof: Proof) -> tuple[str, dict[str, Any]]:
        match proof:
            case SaddleProof():
                covers = [self._cover(proof.pairs, cover) for cover in proof.covers or ()]
                return "saddle", {
                    **self._defined(proof.defined),
                    "pairs": [self._scope(p)._pair(p) for p in proof.pairs],
                    **({"covers": covers} if covers else {}),
                }
            case GapProof() | BoundsProof():
                guarantees = [self._scope(g)._guarantee(g) for g in proof.guarantees]
                claim = "gap" if isinstance(proof, GapProof) else "bounds"
                return claim, {**self._defined(proof.defined), "guarantees": guarantees}
            case EmptyProof():
                refutation = self._argument(proof.refutation)
                return "empty", {"player": "xy"[proof.side], "refutation": refutation}
            case KktProof():
                return "kkt", self._scope(proof)._kkt(proof)
            case ExclusionProof():
                return "exclusion", self._defined(proof.defined) | self._scope(proof)._exclusion(
                    proof
                )

    def _defined(self, defined: Defined) -> dict[str, Any]:
        return {"defined": [None if r is None else self._argument(r) for r in defined]}

    def _scope(self, record: SaddlePair | Guarantee | KktProof | ExclusionProof) -> "_Writer":
        return _Writer(self._problem, record.constants)

    def _pair(self, pair: SaddlePair) -> dict[str, Any]:
        return {
            "constants": self._numbers(),
            "point": self._polys(pair.point),
            "values": self._polys(pair.values),
            "refutations": [self._argument(r) for r in pair.refutations],
        }

    def _cover(self, pairs: Sequence[SaddlePair], cover: Cover) -> dict[str, Any]:
        if isinstance(cover, Split):
            return self._split(partial(self._cover, pairs), cover)
        constants, _ = with_room(self._problem, pairs[cover.pair], len(cover.replies))
        inner, ways = _Writer(self._problem, constants), cover.directions
        return {
            "pair": cover.pair,
            "replies": [inner._reply(reply) for reply in cover.replies],
            "lines": inner._polys(ways.lines),
            "rays": inner._polys(ways.rays),
            "inward": None if ways.inward is None else inner._poly(ways.inward),
            "confinement": inner._argument(cover.confinement),
        }

    def _guarantee(self, guarantee: Guarantee) -> dict[str, Any]:
        weights = guarantee.weights
        return {
            "constants": self._numbers(),
            "against": "xy"[guarantee.against],
            "level": str(guarantee.level),
            "replies": [self._reply(reply) for reply in guarantee.replies],
            "weights": None if weights is None else [str(w) for w in weights],
            "refutation": self._argument(guarantee.refutation),
        }

    def _kkt(self, proof: KktProof) -> dict[str, Any]:
        return {
            "constants": self._numbers(),
            "inverses": [[self._polys(row) for row in inverse] for inverse in proof.inverses],
            "cuts": [[self._reply(cut) for cut in cuts] for cuts in proof.cuts],
            "refutation": self._argument(proof.refutation),
        }

    def _exclusion(self, proof: ExclusionProof) -> dict[str, Any]:
        return {
            "constants": self._numbers(),
            "region": _intervals(proof.region),
            "player": "xy"[proof.side],
            "reply": None if proof.reply is None else self._reply(proof.reply),
        }

    def _numbers(self) -> dict[str, Any]:
        equations = self._polys(self._constants.equations)
        return {"equations": equations, "box": _intervals(self._constants.box)}

    def _reply(self, reply: Reply) -> dict[str, Any]:
        landing = [self._argument(r) for r in reply.landing]
        values = [None if v is None else self._poly(v) for v in reply.values]
        return {"coordinates": self._polys(reply.coordinates), "values": values, "landing": landing}

    def _argument(self, step: Confinement) -> dict[str, Any]:
        """Write a confinement, of which a refutation is a special case."""
        match step:
            case Steps():
                return {"steps": [*map(self._step, step.steps)], "then": self._argument(step.then)}
            case Split():
                return self._split(self._argument, step)
            case Identity():
                return {"positive": list(step.positive), **self._sum(step.blocks, step.multipliers)}
            case ZeroSum():
                return {
                    "sum": step.terms and self._sum(*step.terms),
                    "zeros": list(map(list, step.zeros)),
                    "then": self._argument(step.then),
                }
            case Pins():
                return {"pins": list(map(list, step.groups))}

    def _step(self, step: Step) -> dict[str, Any]:
        key = "positive" if step.is_strict else "nonnegative"
        return {key: self._poly(step.polynomial), "by": self._argument(step.proof)}

    def _split(self, case: Callable[[Any], dict[str, Any]], split: Split[Any]) -> dict[str, Any]:
        return {
            "split": self._poly(split.polynomial),
            "negative": case(split.negative),
            "nonnegative": case(split.nonnegative),
        }

    def _sum(self, blocks: Sequence[Block], multipliers: Sequence[Poly]) -> dict[str, Any]:
        written = [
            {
                "factors": list(block.factors),
                "basis": self._polys(block.basis),
                "gram": [self._polys(row) for row in block.gram],
            }
            for block in blocks
        ]
        return {"blocks": written, "multipliers": self._polys(multipliers)}

    def _polys(self, polys: Iterable[Poly]) -> list[Any]:
        return [self._poly(poly) for poly in polys]

    def _poly(self, poly: Poly) -> str | dict[str, str]:
        return polynomial_data(poly, self._names)


def _intervals(intervals: Sequence[Interval]) -> list[list[str]]:
    return [[str(low), str(high)] for low, high in intervals]


def _is_block(value: Any) -> bool:
    return isinstance(value, dict) and isinstance(value.get("gram"), list)


def _layout(value: Any, depth: int = 0) -> str:
    """Return JSON in which what is short, or has nothing nested, takes one line."""
    children = (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    )
    if not any(isinstance(child, dict | list) for child in children):
        return _ENCODE(value)
    indent = " " * min(depth, _DEEPEST)
    if isinstance(value, list) and len(value) > _MANY_BLOCKS and _is_block(value[0]):
        return "[\n " + ",\n ".join(map(_ENCODE, value)) + f"\n{indent}]"
    if isinstance(value, dict):
        parts, ends = (
            [f'"{key}": {_layout(child, depth + 1)}' for key, child in value.items()],
            "{}",
        )
    else:
        parts, ends = [_layout(child, depth + 1) for child in value], "[]"
    # A part of several lines is too long for one.
    if len(indent) + sum(map(len, parts)) + 2 * len(parts) <= _WIDTH:
        return ends[0] + ", ".join(parts) + ends[1]
    inner = "\n" + " " * min(depth + 1, _DEEPEST)
    return ends[0] + inner + f",{inner}".join(parts) + f"\n{indent}{ends[1]}"
