"""The problem as the library's data, and the proof that the statement's F, X and Y describe it."""

from collections.abc import Iterable, Iterator

from exactspp.coq.phrases import paragraph
from exactspp.coq.sheet import Sheet, both
from exactspp.coq.vocabulary import Vocabulary
from exactspp.model.definitions import Definition, Operation
from exactspp.model.statement import Side, Statement

_OPERATIONS = {
    Operation.QUOTIENT: ("Quotients", "Quotient"),
    Operation.ROOT: ("Radicals", "Root"),
    Operation.ABS: ("Extrema", "Absolute"),
    Operation.MAX: ("Extrema", "Maximum"),
    Operation.MIN: ("Extrema", "Minimum"),
}
_SAME_GAME = """\
Lemma same_game : describes {problem} stated_game.
Proof. apply describes_itself. {comparing} (eq_refl stated_game). Qed."""


def problem_term(problem: Statement, sheet: Sheet) -> str:
    """Put the library's `problem` on the sheet, and return its name."""

    def constraints(side: Side) -> str:
        rules = [("Zero", h) for h in side.equalities]
        rules += [("Nonnegative", g) for g in side.inequalities]
        return sheet.listed(f"({kind}, {sheet.expression(poly)})" for kind, poly in rules)

    def definitions(numbers: Iterable[int]) -> str:
        return sheet.listed(_definition(sheet, i, problem.numbered[i]) for i in numbers)

    return sheet.named(
        "problem",
        f"Problem {both(sheet.index(len(side.variables)) for side in problem.sides)}"
        f" {both(map(constraints, problem.sides))}"
        f" {both(definitions(side.definitions) for side in problem.sides)}"
        f" {definitions(problem.objective_definitions)} {sheet.expression(problem.polynomial)}",
    )


def same_game(words: Vocabulary, problem: str) -> str:
    """Return the definition `stated_game`, and the lemma `same_game` that every rule takes."""
    # The fast evaluator would unfold each abs and max, and so double its work with each level.
    comparing = "exact_no_check" if words.problem.definitions else "vm_cast_no_check"
    return f"{_stated_game(words)}\n\n{_SAME_GAME.format(problem=problem, comparing=comparing)}"


def _definition(sheet: Sheet, number: int, definition: Definition) -> str:
    operation = sheet.of(*_OPERATIONS[definition.operation])
    if definition.degree:
        operation = f"({operation} {max(definition.degree - 2, 0)})"
    *_, first, second = "(Num 0 1)", *map(sheet.expression, definition.arguments)
    return f"Define {sheet.index(number)} {operation} {first} {second}"


def _stated_game(words: Vocabulary) -> str:
    """Return the statement's own F, X and Y as functions of lists, for Coq to compare."""

    def arguments(*players: int) -> Iterator[str]:
        for side in (words.problem.sides[index] for index in players):
            yield from (f"(item {side.letter} {k})" for k in range(len(side.variables)))

    def applied(name: str, *players: int) -> str:
        letters = " ".join("xy"[index] for index in players)
        body = " ".join([name, *given]) if (given := list(arguments(*players))) else "True"
        return f"(fun {letters} : list R => {body})"

    counts = " ".join(f"(N.to_nat {len(side.variables)})" for side in words.problem.sides)
    has_value = f"(Some {applied('F_has_a_value', 0, 1)})" if words.may_lack_value else "None"
    members = f"(both {applied('X', 0)} {applied('Y', 1)})"
    fields = [f"Game (both {counts})", applied("F", 0, 1), members, has_value]
    return paragraph("Definition stated_game :=", fields)
