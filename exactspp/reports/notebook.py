"""What Jupyter shows of problems, results and their parts: pieces of a report, in Markdown."""

from collections.abc import Iterator
from itertools import groupby

from exactspp.checker.conclusions import Bracket, Claim, Status, Strategy
from exactspp.checker.reader import read
from exactspp.inputs.numbers import to_rational
from exactspp.model.statement import Statement
from exactspp.reports.answer import Answer
from exactspp.reports.appraisal import appraisal_of
from exactspp.reports.bounds import bounds_sentence, design_blocks
from exactspp.reports.brackets import achieved, shown_as
from exactspp.reports.formats import markdown
from exactspp.reports.formats.document import Block, Items, Paragraph, Text, Verdict, say, words
from exactspp.reports.formats.formulas import decimal, formula
from exactspp.reports.given import given_blocks
from exactspp.reports.notation import Notation, brief
from exactspp.reports.points import DIGITS, Points
from exactspp.reports.run import departure_blocks, undecided_blocks
from exactspp.reports.statement import problem_blocks
from exactspp.search.record import NO_PROBLEM, Result

_MOST_POINTS = 12


def problem_markdown(problem: Statement) -> str:
    return _rendered(problem, list(problem_blocks(Notation.of(problem))))


def result_markdown(result: Result) -> str:
    answer, notation = None, Notation.of(result.problem)
    if result.claim and result.certificate:
        answer = Answer(notation, result.claim, read(result.certificate.text)[1], result)
    blocks: list[Block]
    if answer and result.status != Status.UNDECIDED:
        blocks = [answer.verdict()]
    else:
        blocks = list(undecided_blocks(notation, result, answer))
    blocks += design_blocks(notation, answer.design) if answer and answer.design else ()
    blocks += answer.blocks() if answer else ()
    if appraisal := appraisal_of(result):
        blocks += given_blocks(notation, appraisal, result.digits)
    return _rendered(result.problem, [*blocks, *departure_blocks(result)])


def claim_markdown(claim: Claim) -> str:
    """A claim has no proof to show. Where it has no value either, it keeps the checker's words."""
    notation, proved = Notation.of(claim.problem), words("**Proved:** ")
    if claim.value is not None:
        points = Points(notation, claim, claim.value, DIGITS)
        blocks = [Verdict(proved + points.sentence(), is_proved=True), *points.blocks()]
    else:
        first, *rest = claim.statement.split("\n")
        if claim.status == Status.PROVED:
            sentence = bounds_sentence(achieved(claim))
            blocks = [Verdict(proved + sentence, is_proved=True), say("{}", first)]
        else:
            blocks = [Verdict([*proved, first], is_proved=True)]
        for is_item, lines in groupby(rest, key=lambda line: line.startswith(" ")):
            texts: list[Text] = [[line.strip()] for line in lines]
            blocks += [Items(texts)] if is_item else map(Paragraph, texts)
    return _rendered(claim.problem, blocks)


def bracket_markdown(bracket: Bracket, problem: Statement) -> str:
    shown = shown_as("value", bracket)
    if not (shown.lower or shown.upper):
        return "No bound is proved.\n"
    low, high = decimal(shown.lower or "-inf"), decimal(shown.upper or "inf")
    blocks: list[Block] = [say("**Proved:** the value lies between {} and {}.", low, high)]
    for strategy in filter(None, (bracket.lower_strategy, bracket.upper_strategy)):
        blocks += _strategy(strategy, problem)
    return _rendered(NO_PROBLEM, blocks)


def strategy_markdown(strategy: Strategy, problem: Statement) -> str:
    return _rendered(NO_PROBLEM, list(_strategy(strategy, problem)))


def _strategy(strategy: Strategy, problem: Statement) -> Iterator[Block]:
    is_maximiser, count = strategy.player == "y", len(strategy.points)
    promise = formula(f"F {'<>'[is_maximiser]} {{}}", brief(to_rational(strategy.level)))
    side, symbols = problem.sides[is_maximiser], Notation.of(problem).symbols
    if not any(strategy.points):  # the other player is alone
        yield say("{} at every feasible point.", promise)
        return
    how = "on average by mixing" if count > 1 else "by playing"
    how = "by the best reply among" if strategy.weights is None else how
    yield say("The {} keeps {} {}", side.role, promise, how)
    items: list[Text] = []
    for point in strategy.points[:_MOST_POINTS]:
        named = zip(side.variables, point, strict=True)
        parts: Text = [part for i, c in named for part in (", ", symbols[i], f" = {c}")]
        items.append(parts[1:])
    for item, weight in zip(items, strategy.weights or () if count > 1 else (), strict=False):
        item += words(" with weight {}", brief(to_rational(weight)))
    yield Items(items + [[f"and {count - _MOST_POINTS} more"]] * (count > _MOST_POINTS))


def _rendered(problem: Statement, blocks: list[Block]) -> str:
    heading = [say("{}", problem.heading)] if problem.name else []
    return markdown.render([*heading, *blocks], file_of=lambda picture: "")
