"""The problem, typeset."""

from collections.abc import Iterator
from itertools import chain

from exactspp.inputs.dependencies import needed
from exactspp.model.polynomials import Poly, from_terms, terms
from exactspp.model.statement import Condition, Side, Statement
from exactspp.reports.expressions import Expressions
from exactspp.reports.formats.document import Block, Display, Paragraph, counted, say, words
from exactspp.reports.formats.formulas import Formula, formula, joined
from exactspp.reports.labels import telling_labels
from exactspp.reports.notation import Notation, domain, move
from exactspp.reports.payoffs import payoff_table
from exactspp.reports.sets import Frame, frame_of
from exactspp.reports.written import WrittenFormulas

_MOST_CONSTRAINTS = 100


def problem_blocks(notation: Notation) -> Iterator[Block]:
    problem, expressions = notation.problem, Expressions(notation)
    first, second = problem.sides
    sides = [side for side in problem.sides if side.variables]
    vectors = [_choice(notation, side) for side in sides]
    frames = [frame_of(side) for side in sides]
    sets = [
        words("{}{}", f"{frame.name} " * bool(frame.name), domain(side))
        for side, frame in zip(sides, frames, strict=True)
    ]
    if alone := problem.lone_player:
        verb = ("Minimise", "Maximise")[alone.index]
        noun = "function" if problem.objective_definitions else "polynomial"
        yield Paragraph([*words("{} over {} in ", verb, *vectors), *sets[0], f" the {noun}"])
    else:
        text = [*words("The minimiser chooses {} in ", vectors[0]), *sets[0]]
        yield Paragraph(
            [*text, *words(", and the maximiser {} in ", vectors[1]), *sets[1], ", for"]
        )
    name = notation.objective(first, move(first), move(second))
    table, matrix = payoff_table(notation, frames), notation.letter("AMP")
    objective = formula("y^⊤ {} x", matrix) if table else _objective(notation, expressions)
    rows = [formula("{} = {}", name, objective)]
    rows += [_set(notation, expressions, *pair) for pair in zip(sides, frames, strict=True)]
    remarks = [block for side in sides for block in _narrowing(problem, expressions, side)]
    named = list(expressions.named())
    yield from _displays(rows, "," if named else ".")
    if named:
        yield say("where")
        yield from _displays(named, ".")
    if table:
        yield say("The matrix {} holds the payoffs to the maximiser, who picks a row:", matrix)
        yield table
    if problem.reading:
        yield say("{}", " ".join(problem.reading))
    yield from remarks
    if labels := list(telling_labels(problem).items())[:_MOST_CONSTRAINTS]:
        meanings = (words("; {} is “{}”", notation.symbols[i], label) for i, label in labels)
        yield Paragraph(["Here ", *list(chain(*meanings))[1:], "."])
    if expressions.is_abridged or any(len(frame.rest) > _MOST_CONSTRAINTS for frame in frames):
        count = len(first.constraints) + len(second.constraints)
        text = words("The dots stand for what is too long to show.")
        if not problem.definitions:
            sizes = counted(len(problem.polynomial), "term"), counted(count, "constraint")
            text += words(" Multiplied out, $F$ has {}, and the problem has {}.", *sizes)
        yield Paragraph(text)
    if any(d.degree and not d.is_even_root and d.uses for d in problem.definitions):
        yield say("An odd root is the real one, also of a negative number.")
    if not alone:
        yield say(
            "A saddle point is a pair $(x^*, y^*) ∈ X × Y$ with "
            "$F(x^*, y) ≤ F(x^*, y^*) ≤ F(x, y^*)$ for all $x ∈ X$ and $y ∈ Y$."
        )


def _choice(notation: Notation, side: Side) -> Formula:
    if [notation.problem.names[i] for i in side.variables] == [side.letter]:
        return move(side)
    return formula("{} = {}", move(side), notation.variables(side))


def _displays(rows: list[Formula], ending: str) -> Iterator[Block]:
    for number, row in enumerate(rows, 1):
        yield Display(row + formula(ending if number == len(rows) else ","))


def _narrowing(problem: Statement, expressions: Expressions, side: Side) -> Iterator[Block]:
    """Say that a set lacks the points where a part has no value, even one that has cancelled."""
    numbered = problem.numbered
    partial = [i for i in side.definitions if not numbered[i].is_total and numbered[i].uses]
    if not partial:
        return
    shown = needed(side.constraints, numbered)
    hidden = [expressions.of_definition(i) for i in partial if i not in shown]
    yield say(
        "{} holds only points at which its constraints{}{} have a value.",
        *(domain(side), " and " if hidden else "", joined(",", hidden) or ""),
    )


def _objective(notation: Notation, expressions: Expressions) -> Formula:
    if (written := notation.problem.written) is None:
        return expressions.of(notation.problem.polynomial)
    return WrittenFormulas(notation, written.nodes, expressions).of(written.objective)


def _set(notation: Notation, expressions: Expressions, side: Side, frame: Frame) -> Formula:
    if not frame.rest:
        return formula("{} = {}", domain(side), frame.shown)
    problem, conditions = notation.problem, notation.problem.conditions(side)
    shown = [conditions[k] for k in frame.rest[:_MOST_CONSTRAINTS]]
    if problem.written:  # a chain such as 0 ≤ a ≤ b stays whole, even if the frame has a part
        links = {condition.written for condition in shown}
        chains = problem.written.constraints[side.index]
        typeset = WrittenFormulas(notation, problem.written.nodes, expressions)
        rules = [typeset.chain(c) for c in chains if not links.isdisjoint(c.links())]
    else:
        rules = [_solved(expressions, c.poly, c.is_equality) for c in shown]
    rules += [formula("…")] if len(frame.rest) > _MOST_CONSTRAINTS else []
    separator = ";" if problem.written else ","  # 0 ≤ a, b ≤ c would bound both a and b
    parts = domain(side), move(side), frame.shown, joined(separator, rules)
    return formula("{} = { {} ∈ {} : {} }", *parts)


def constraint(notation: Notation, expressions: Expressions, condition: Condition) -> Formula:
    """Return a condition as it was written, if that is known."""
    if (written := notation.problem.written) and condition.written:
        return WrittenFormulas(notation, written.nodes, expressions).chain(condition.written)
    return _solved(expressions, condition.poly, condition.is_equality)


def _solved(expressions: Expressions, poly: Poly, is_equality: bool) -> Formula:
    """Write 1 − x² ≥ 0 as x² ≤ 1, and √2 − x ≥ 0 as x ≤ √2."""
    fixed = [(m, c) for m, c in terms(poly) if expressions.numbers.issuperset(m)]
    constant = from_terms(poly.context(), fixed)
    rest = poly - constant
    sign = -1 if rest and rest.leading_coefficient() < 0 else 1
    relation = "=" if is_equality else "≥" if sign > 0 else "≤"
    left, right = (expressions.of(p, is_large=False) for p in (sign * rest, -sign * constant))
    return formula(f"{{}} {relation} {{}}", left, right)
