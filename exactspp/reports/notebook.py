"""Problems and results as Jupyter shows them: the opening of a report, in Markdown."""

from exactspp.checker.conclusions import Status
from exactspp.checker.reader import read
from exactspp.model.statement import Statement
from exactspp.reports.answer import Answer
from exactspp.reports.bounds import design_blocks
from exactspp.reports.formats import markdown
from exactspp.reports.formats.document import Block, say
from exactspp.reports.notation import Notation
from exactspp.reports.run import departure_blocks, undecided_blocks
from exactspp.reports.statement import problem_blocks
from exactspp.search.record import Result


def problem_markdown(problem: Statement) -> str:
    return _rendered(problem, list(problem_blocks(Notation.of(problem))))


def result_markdown(result: Result) -> str:
    answer = None
    if result.claim and result.certificate:
        answer = Answer(result.claim, read(result.certificate.text)[1], result)
    notation = Notation.of(result.problem)
    blocks: list[Block]
    if answer and result.status != Status.UNDECIDED:
        blocks = [answer.verdict()]
    else:
        blocks = list(undecided_blocks(notation, result, answer))
    blocks += design_blocks(notation, answer.design) if answer and answer.design else ()
    blocks += answer.blocks() if answer else ()
    return _rendered(result.problem, [*blocks, *departure_blocks(result)])


def _rendered(problem: Statement, blocks: list[Block]) -> str:
    heading = [say("{}", problem.heading)] if problem.name else []
    return markdown.render([*heading, *blocks], file_of=lambda picture: "")
