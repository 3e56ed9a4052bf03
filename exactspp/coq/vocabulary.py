"""A problem in Coq's words: its names, and the definitions F, X and Y that a reader sees."""

from collections.abc import Iterator

from exactspp.coq.names import identifiers, quoted
from exactspp.coq.phrases import binder, conjunction, paragraph
from exactspp.coq.sheet import Sheet
from exactspp.coq.written import Written
from exactspp.model.names import shown
from exactspp.model.statement import Side, Statement

RIVAL = "'"  # marks the variables of another point
_ROOTS = """\
(* The root of degree k of a positive number, and the real root of any number if k is odd. *)
Definition root (k : nat) (a : R) : R := if Rlt_dec 0 a then Rpower a (/ INR k) else 0.
Definition odd_root (k : nat) (a : R) : R := root k a - root k (- a)."""


class Vocabulary:
    """A problem's names in Coq, and the definitions that its claims are stated with."""

    def __init__(self, problem: Statement, sheet: Sheet) -> None:
        self.problem, self.names = problem, identifiers(problem.names)
        self.players = [side for side in problem.sides if side.variables]
        self.solution = problem.solution.replace(" ", "_")
        self.written = Written(problem, self.names, sheet)
        self.may_lack_value = self.written.has_a_value.has_conditions

    def variables(self, *sides: Side, mark: str = "") -> list[str]:
        """Return the names of some players' variables, or by default of all, each with a mark."""
        return [self.names[i] + mark for side in sides or self.players for i in side.variables]

    def payoff(self, side: Side | None = None, mark: str = "") -> str:
        """Return F at the variables, with a mark on those of one player."""
        marked = (self.variables(s, mark=mark if s is side else "") for s in self.players)
        return " ".join(["F", *(name for names in marked for name in names)])

    def member(self, side: Side, mark: str = "") -> str:
        return " ".join([side.letter.upper(), *self.variables(side, mark=mark)])

    def solves(self, mark: str = "") -> str:
        return " ".join([self.solution, *self.variables(mark=mark)])

    def for_all(self, side: Side, mark: str = "") -> str:
        """Return the words in front of what holds at every feasible point of a player."""
        if not side.variables:
            return ""
        return f"{binder('forall', self.variables(side, mark=mark))} {self.member(side, mark)} -> "

    def definitions(self) -> Iterator[str]:
        """Yield the paragraphs that define the problem."""
        problem, written = self.problem, self.written
        if notes := [
            f"(* {ours} is the variable {quoted(shown(theirs))}. *)"
            for ours, theirs in zip(self.names, problem.names, strict=True)
            if ours != theirs
        ]:
            yield "\n".join(notes)
        if written.has_higher_roots:
            yield _ROOTS
        yield _defined("F", self.names, "R", written.objective.lines)
        for side in self.players:
            lines = written.sets[side.index].lines
            yield f"(* The {side.role}'s set. *)\n" + _defined(
                side.letter.upper(), self.variables(side), "Prop", lines
            )
        if self.may_lack_value:
            yield "(* No divisor in F is zero, and no even root has a negative argument. *)\n" + (
                _defined("F_has_a_value", self.names, "Prop", written.has_a_value.lines)
            )
        members = " /\\ ".join(map(self.member, self.players))
        lines = conjunction([members, *map(self._is_best, self.players)])
        yield _defined(self.solution, self.names, "Prop", lines)

    def _is_best(self, side: Side) -> str:
        lower, higher = (self.payoff(), self.payoff(side, RIVAL))[:: side.sign]
        return f"({self.for_all(side, RIVAL)}{lower} <= {higher})"


def _defined(name: str, names: list[str], kind: str, lines: list[str]) -> str:
    return paragraph(f"Definition {name} ({' '.join(names)} : R) : {kind} :=", lines)
