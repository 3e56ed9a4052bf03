"""Pictures, where matplotlib is installed. They illustrate, and prove nothing."""

import io
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from exactspp.checker.conclusions import Claim
from exactspp.checker.proofs import BoundsProof, GapProof, KktProof, Proof
from exactspp.kkt.floats import magnitude
from exactspp.local.problem import FloatProblem
from exactspp.model.digits import Number
from exactspp.model.statement import Side, Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.recognition.rationals import exactly
from exactspp.reports import sampling
from exactspp.reports.formats.document import Block, Picture, Text, say, words
from exactspp.reports.notation import role
from exactspp.search.record import Iteration, closest

_MOST_CURVES = 4
_COLOURS = ("#2166ac", "#b2182b")  # the minimiser's, and the maximiser's
_LINES = ("-", "--", "-.", ":")
_Drawing = Callable[[Any], Text]  # draws on a figure, and returns the caption


class Pictures:
    def __init__(self, problem: Statement) -> None:
        self._problem, self._has_said_why_not = problem, False
        self._players = [side for side in problem.sides if side.variables]

    def of_claim(self, claim: Claim, proof: Proof) -> Iterator[Block]:
        witnesses = _witnesses(proof)
        if self._problem.size == len(self._players) and (claim.points or any(witnesses)):
            draw = self._graph if self._problem.is_minimisation else self._plane
            yield from self._picture(lambda figure: draw(figure, claim, witnesses))
        elif claim.points:
            yield from self._picture(lambda figure: self._slices(figure, claim))

    def of_history(self, history: Sequence[Iteration]) -> Iterator[Block]:
        curves = _estimates(history, self._problem.is_minimisation)
        ends = [end for curve in curves.values() for _, *pair in curve for end in pair]
        # Estimates that differ by rounding errors alone have nothing to show.
        if (
            ends
            and exactly(max(ends)) - exactly(min(ends))
            > magnitude(self._problem.polynomial) / 10**12
        ):
            yield from self._picture(lambda figure: _progress(figure, curves))

    def _picture(self, draw: _Drawing) -> Iterator[Block]:
        try:
            from matplotlib import style
            from matplotlib.figure import Figure
        except ImportError:
            if not self._has_said_why_not:
                yield say("Pictures are left out, since they need the extra exactspp[plot].")
            self._has_said_why_not = True
            return
        png = io.BytesIO()
        # Names are text, so they are not read as TeX; a glyph that the font lacks does no harm.
        settings = ["default", {"font.size": 9, "text.parse_math": False}]
        try:
            with style.context(settings), warnings.catch_warnings(), np.errstate(all="ignore"):
                warnings.simplefilter("ignore")
                figure = Figure(figsize=(6.4, 3.2), layout="constrained")
                caption = draw(figure)
                figure.savefig(png, format="png", dpi=180, metadata={"Software": None})
        except (ArithmeticError, ValueError):
            yield say("A picture is left out, since its numbers do not fit floating point.")
        else:
            yield Picture(png.getvalue(), caption)

    def _plane(self, figure: Any, claim: Claim, witnesses: list[list[float]]) -> Text:
        numeric, axes = FloatProblem(self._problem), figure.subplots()
        spots = [[_float(p.x[0]) for p in claim.points], [_float(p.y[0]) for p in claim.points]]
        (xs, in_x), (ys, in_y) = (
            sampling.window(numeric, side, spots[side.index] + witnesses[side.index])
            for side in self._players
        )
        values = sampling.objective(numeric, self._players[1], ys[:, None], xs[:, None])
        shown = np.ma.masked_where(~np.outer(in_y, in_x), values)
        figure.colorbar(axes.contourf(xs, ys, shown, 20, cmap="YlGn"), label="F")
        axes.set(xlabel=self._problem.shown_names[0], ylabel=self._problem.shown_names[1])
        if claim.points:
            axes.plot(*spots, "o", color="white", markeredgecolor="black", markersize=8)
            return words("$F$ on $X × Y$. The dots are the proved saddle points.")
        for line, marks, colour in zip(
            (axes.axvline, axes.axhline), witnesses, _COLOURS, strict=True
        ):
            for mark in marks:
                line(mark, color=colour, linestyle="--", linewidth=1.6)
        return words(
            "$F$ on $X × Y$, with the fixed points that the proof uses: the minimiser's as "
            "vertical lines, and the maximiser's as horizontal ones."
        )

    def _graph(self, figure: Any, claim: Claim, witnesses: list[list[float]]) -> Text:
        numeric, side, axes = FloatProblem(self._problem), self._players[0], figure.subplots()
        marks = [_float(p.x[0]) for p in claim.points] + witnesses[0]
        xs, feasible = sampling.window(numeric, side, marks)
        graph, dots = (
            sampling.objective(numeric, side, np.array(points)[:, None], np.zeros((1, 0)))[:, 0]
            for points in (xs, marks)
        )
        axes.plot(xs, np.where(feasible, graph, np.nan), color=_COLOURS[0])
        axes.plot(marks, dots, "o", color="black")
        axes.set(xlabel=self._problem.shown_names[0], ylabel="F")
        dotted = "proved minimisers" if claim.points else "points that the proof uses"
        return words("$F$ on $X$. The dots are the {}.", dotted)

    def _slices(self, figure: Any, claim: Claim) -> Text:
        numeric, point = FloatProblem(self._problem), claim.points[0]
        parts = [np.array([_float(c) for c in coordinates]) for coordinates in (point.x, point.y)]
        panels = figure.subplots(1, len(self._players), squeeze=False)[0]
        for side, axes in zip(self._players, panels, strict=True):
            self._slice(axes, numeric, side, parts[side.index], parts[1 - side.index])
        text = words(
            "$F$ along paths through the {}point. On each, the named coordinate moves, and the "
            "player's others follow as far as the constraints require. ",
            "first " if len(claim.points) > 1 else "",
        )
        if self._problem.is_minimisation:
            return text + words("No curve falls below $F^*$.")
        return text + words("The minimiser's curves stay at or above $F^*$, the maximiser's below.")

    def _slice(
        self, axes: Any, numeric: FloatProblem, side: Side, own: np.ndarray, other: np.ndarray
    ) -> None:
        largest = sorted(np.argsort(-np.abs(own), kind="stable")[:_MOST_CURVES])
        value, curves, names = sampling.objective(numeric, side, own, other[None])[0], [], []
        reach = 0.0
        for index, style in zip(largest, _LINES, strict=False):
            points = sampling.path(numeric, side, own, index)
            values = sampling.objective(numeric, side, points, other[None])[:, 0]
            curves += axes.plot(points[:, index] - own[index], values, style)
            names.append(self._problem.shown_names[side.variables[index]])
            reach = max(reach, np.abs(values - value).max())
        if reach < 1e-7 * float(numeric.scale):  # or rounding errors would fill the panel
            axes.set_ylim(value - float(numeric.scale) / 4, value + float(numeric.scale) / 4)
        axes.axhline(value, color="0.6", linewidth=0.6, zorder=0)
        axes.plot(0, value, "o", color="black")
        axes.legend(curves, names)
        title = f"The {role(side)} moves"
        axes.set(title=title, xlabel="change of the coordinate", ylabel="F")


def _witnesses(proof: Proof) -> list[list[float]]:
    """Return the first coordinate of each fixed point that the proof uses, for each player."""
    used = []
    if isinstance(proof, GapProof | BoundsProof):
        used = [(1 - g.against, g.constants, g.replies) for g in proof.guarantees]
    elif isinstance(proof, KktProof):
        used = [(index, proof.constants, cuts) for index, cuts in enumerate(proof.cuts)]
    marks: list[list[float]] = [[], []]
    for index, constants, replies in used:
        firsts = (p for reply in replies for p in reply.coordinates[:1] if constants.is_scalar(p))
        marks[index] += [_float(Number(constants, p)) for p in firsts]
    return marks


def _float(number: Number) -> float:
    return float(rounded_text(number, 17))  # infinite, and no error, if it is too large


_Curve = list[tuple[int, float, float]]  # iteration, lower estimate, upper estimate


def _estimates(history: Sequence[Iteration], is_minimisation: bool) -> dict[str, _Curve]:
    first = "infimum" if is_minimisation else "min-max"
    curves: dict[str, _Curve] = {first: [], "max-min": [], "ϑ₁ and ϑ₂": []}
    for number, step in enumerate(history, 1):
        best = closest(step.candidates)
        thetas = (best.theta1, best.theta2) if best else None
        ranges = step.minmax, None if is_minimisation else step.maxmin, thetas
        for curve, ends in zip(curves.values(), ranges, strict=True):
            if ends and all(map(math.isfinite, ends)):
                curve.append((number, *ends))
    if len(curves[first]) > 1:
        curves["ϑ₁ and ϑ₂"] = []
    return {label: curve if len(curve) > 1 else [] for label, curve in curves.items()}


def _progress(figure: Any, curves: dict[str, _Curve]) -> Text:
    axes = figure.subplots()
    figure.set_figheight(2.6)
    for (label, curve), colour in zip(curves.items(), (*_COLOURS, "0.3"), strict=True):
        if curve:
            numbers, lows, highs = zip(*curve, strict=True)
            axes.fill_between(numbers, lows, highs, color=colour, alpha=0.15, linewidth=0)
            axes.plot(numbers, lows, ".-", color=colour, label=label)
            axes.plot(numbers, highs, ".-", color=colour)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel="iteration", ylabel="F")
    axes.legend()
    return words("The search's estimates from below and from above, by iteration.")
