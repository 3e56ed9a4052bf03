"""The problem as the library's data, and the proof that the statement's F, X and Y describe it."""

from collections.abc import Iterable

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
Proof.
  apply describes_by_items, describes_itself.
  {comparing} (eq_refl (game_of {problem})).
Qed."""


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
    sides = words.problem.sides
    counts = [f"(N.to_nat {len(side.variables)})" for side in sides]
    sets = [side.letter.upper() if side.variables else "True" for side in sides]
    has_value = "(Some F_has_a_value)" if words.may_lack_value else "None"
    fields = " ".join([*counts, "F", *sets, has_value])
    return f"Definition stated_game := named_game in_turn {fields}."
