"""Pictures, where matplotlib is installed. They illustrate, and prove nothing."""

import io
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from exactspp.algebra.monomials import degree_in
from exactspp.checker.conclusions import Claim
from exactspp.checker.proofs import BoundsProof, GapProof, KktProof, Proof
from exactspp.kkt.floats import magnitude
from exactspp.model.digits import Number
from exactspp.model.statement import Side, Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.recognition.rationals import exactly
from exactspp.reports import sampling
from exactspp.reports.design import Design
from exactspp.reports.formats.document import Block, Picture, Text, say, words
from exactspp.reports.notation import domain
from exactspp.reports.run import estimates
from exactspp.reports.sampling import Sampler
from exactspp.search.record import Result, closest

_MOST_CURVES = 4
_COLOURS = ("#2166ac", "#b2182b")  # the minimiser's, and the maximiser's
_THETAS = "ϑ₁ and ϑ₂"
_CURVES = {
    "min-max": _COLOURS[0],
    "infimum": _COLOURS[0],
    "max-min": _COLOURS[1],
    "supremum": _COLOURS[1],
    _THETAS: "0.3",
}
_LINES = ("-", "--", "-.", ":")
_Drawing = Callable[[Any], Text]  # draws on a figure, and returns the caption


class Pictures:
    def __init__(self, problem: Statement) -> None:
        self._problem, self._has_said_why_not = problem, False
        self._players = [side for side in problem.sides if side.variables]

    def of_claim(self, claim: Claim, proof: Proof) -> Iterator[Block]:
        witnesses = _witnesses(proof)
        if self._problem.size == len(self._players) and (claim.points or any(witnesses)):
            draw = self._graph if self._problem.lone_player else self._plane
            yield from self._picture(lambda figure: draw(figure, claim, witnesses))
        elif claim.points and not self._is_bilinear():
            yield from self._picture(lambda figure: self._slices(figure, claim))

    def of_design(self, design: Design) -> Iterator[Block]:
        if len(self._problem.opponent(design.side).variables) == 1:
            yield from self._picture(lambda figure: self._profile(figure, design))

    def of_history(self, result: Result) -> Iterator[Block]:
        curves = _estimates(result)
        ends = [end for curve in curves.values() for _, *pair in curve for end in pair]
        # Estimates that differ by rounding errors alone have nothing to show.
        if (
            ends
            and exactly(max(ends)) - exactly(min(ends))
            > magnitude(self._problem.polynomial) / 10**12
        ):
            yield from self._picture(lambda figure: _progress(figure, curves))

    def _is_bilinear(self) -> bool:
        """F is then a straight line along every path, and mostly a level one."""
        problem = self._problem
        degrees = [degree_in(problem.polynomial, side.variables) for side in problem.sides]
        is_flat = all(g.total_degree() <= 1 for side in problem.sides for g in side.constraints)
        return degrees == [1, 1] and is_flat and not problem.definitions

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
        sampler, axes = Sampler(self._problem), figure.subplots()
        spots = [[_float(p.x[0]) for p in claim.points], [_float(p.y[0]) for p in claim.points]]
        (xs, in_x), (ys, in_y) = (
            sampling.window(sampler, side, spots[side.index] + witnesses[side.index])
            for side in self._players
        )
        values = [sampler.objective(self._players[0], in_x[:, None], y) for y in in_y[:, None]]
        shown = np.ma.masked_invalid(np.where(np.isnan(np.add.outer(in_y, in_x)), np.nan, values))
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
        (side,) = self._players
        marks = [_float((p.x + p.y)[0]) for p in claim.points] + witnesses[side.index]
        self._curve(figure.subplots(), side, marks, np.zeros(0))
        dotted = f"proved {side.role}s" if claim.points else "points that the proof uses"
        return words("$F$ on {}. The dots are the {}.", domain(side), dotted)

    def _profile(self, figure: Any, design: Design) -> Text:
        opponent, axes = self._problem.opponent(design.side), figure.subplots()
        marks = [float(case.coordinates[0]) for case in design.cases]
        self._curve(axes, opponent, marks, np.array([_float(c.number) for c in design.coordinates]))
        axes.axhline(float(design.bound), color="0.4", linestyle="--", linewidth=0.8)
        figure.set_figheight(2.6)
        dots = " The dots are the worst cases." if marks else ""
        return words(
            "$F$ at the design, on {}. The dashed line is the bound.{}", domain(opponent), dots
        )

    def _curve(self, axes: Any, side: Side, marks: Sequence[float], other: np.ndarray) -> None:
        """Draw F as a function of the player's one variable, with dots at the marks."""
        sampler = Sampler(self._problem)
        cells, places = sampling.window(sampler, side, marks)
        # The marks are on the curve, which could else cut off a narrow peak.
        xs = np.array([*places, *marks])[np.argsort([*cells, *marks], kind="stable")]
        graph, dots = (sampler.objective(side, np.array(p)[:, None], other) for p in (xs, marks))
        axes.plot(xs, graph, color=_COLOURS[side.index])  # with a break at each NaN
        axes.plot(marks, dots, "o", color="black")
        axes.set(xlabel=self._problem.shown_names[side.variables[0]], ylabel="F")

    def _slices(self, figure: Any, claim: Claim) -> Text:
        sampler, point = Sampler(self._problem), claim.points[0]
        parts = [np.array([_float(c) for c in coordinates]) for coordinates in (point.x, point.y)]
        panels = figure.subplots(1, len(self._players), squeeze=False)[0]
        for side, axes in zip(self._players, panels, strict=True):
            self._slice(axes, sampler, side, parts[side.index], parts[1 - side.index])
        text = words(
            "$F$ along paths through the {}point. On each, the named coordinate moves, and the "
            "player's others follow as far as the constraints require. ",
            "first " if len(claim.points) > 1 else "",
        )
        if alone := self._problem.lone_player:
            return text + words("No curve {} $F^*$.", ("falls below", "rises above")[alone.index])
        return text + words("The minimiser's curves stay at or above $F^*$, the maximiser's below.")

    def _slice(
        self, axes: Any, sampler: Sampler, side: Side, own: np.ndarray, other: np.ndarray
    ) -> None:
        largest = sorted(np.argsort(-np.abs(own), kind="stable")[:_MOST_CURVES])
        value, curves, names = sampler.objective(side, own[None], other)[0], [], []
        reach = 0.0
        for index, style in zip(largest, _LINES, strict=False):
            points = sampling.path(sampler, side, own, index)
            values = sampler.objective(side, points, other)
            curves += axes.plot(points[:, index] - own[index], values, style)
            names.append(self._problem.shown_names[side.variables[index]])
            reach = max(reach, np.abs(values - value).max())
        if reach < 1e-7 * sampler.scale:  # or rounding errors would fill the panel
            axes.set_ylim(value - sampler.scale / 4, value + sampler.scale / 4)
        axes.axhline(value, color="0.6", linewidth=0.6, zorder=0)
        axes.plot(0, value, "o", color="black")
        axes.legend(curves, names)
        axes.locator_params("x", nbins=5)
        title = f"The {side.role} moves"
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


def _estimates(result: Result) -> dict[str, _Curve]:
    curves: dict[str, _Curve] = {label: [] for label in _CURVES}
    for number, step in enumerate(result.history, 1):
        best = closest(step.candidates)
        thetas = {_THETAS: (best.theta1, best.theta2)} if best else {}
        for label, (low, high) in (estimates(step, result) | thetas).items():
            if math.isfinite(low) and math.isfinite(high):
                curves[label].append((number, low, high))
    curves = {label: curve for label, curve in curves.items() if len(curve) > 1}
    return {label: curve for label, curve in curves.items() if label != _THETAS} or curves


def _progress(figure: Any, curves: dict[str, _Curve]) -> Text:
    axes = figure.subplots()
    figure.set_figheight(2.6)
    for label, curve in curves.items():
        (numbers, lows, highs), colour = zip(*curve, strict=True), _CURVES[label]
        axes.fill_between(numbers, lows, highs, color=colour, alpha=0.15, linewidth=0)
        axes.plot(numbers, lows, ".-", color=colour, label=label)
        axes.plot(numbers, highs, ".-", color=colour)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set(xlabel="iteration", ylabel="F")
    axes.legend()
    return words("The search's estimates from below and from above, by iteration.")
