"""A problem in Coq's words: its names, and the definitions F, X and Y that a reader sees."""

from collections.abc import Iterable, Iterator

from exactspp.coq.formulas import text_of
from exactspp.coq.names import identifiers, quoted
from exactspp.coq.phrases import binder, conjunction, paragraph
from exactspp.model.definitions import Definition, Operation
from exactspp.model.names import shown
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement

RIVAL = "'"  # marks the variables of another point
_LONGEST_INLINE = 80  # characters of a definition that is spelled out where it is used
_ROOTS = """\
(* The root of degree k of a positive number, and the real root of any number if k is odd. *)
Definition root (k : nat) (a : R) : R := if Rlt_dec 0 a then Rpower a (/ INR k) else 0.
Definition odd_root (k : nat) (a : R) : R := root k a - root k (- a)."""


class Vocabulary:
    """A problem's names in Coq, and the definitions that its claims are stated with."""

    def __init__(self, problem: Statement) -> None:
        self.problem, self.names = problem, identifiers(problem.names)
        self.players = [side for side in problem.sides if side.variables]
        self.solution = problem.solution.replace(" ", "_")
        self._spelled, self._named = list(self.names), dict[int, str]()
        self._spelled += [f"t''{k + 1}" for k in range(len(problem.definitions))]
        for i, definition in problem.numbered.items():
            if len(text := self._operation(definition)) <= _LONGEST_INLINE:
                self._spelled[i] = text
            else:
                self._named[i] = text

    @property
    def may_lack_value(self) -> bool:
        return bool(self._domain(self.problem.objective_definitions))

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
        problem = self.problem
        if notes := [
            f"(* {ours} is the variable {quoted(shown(theirs))}. *)"
            for ours, theirs in zip(self.names, problem.names, strict=True)
            if ours != theirs
        ]:
            yield "\n".join(notes)
        if any(d.degree not in (None, 2) for d in problem.definitions):
            yield _ROOTS
        objective = text_of(problem.polynomial, self._spelled)
        yield self._define("F", self.names, "R", [objective], [problem.polynomial])
        for side in self.players:
            yield f"(* The {side.role}'s set. *)\n" + self._conditions(
                side.letter.upper(),
                self.variables(side),
                [(h, "= 0") for h in side.equalities]
                + [(g, ">= 0") for g in side.inequalities]
                + self._domain(side.definitions),
            )
        if domain := self._domain(problem.objective_definitions):
            yield "(* No divisor in F is zero, and no even root has a negative argument. *)\n" + (
                self._conditions("F_has_a_value", self.names, domain)
            )
        members = " /\\ ".join(map(self.member, self.players))
        lines = conjunction([members, *map(self._is_best, self.players)])
        yield self._define(self.solution, self.names, "Prop", lines, [])

    def _is_best(self, side: Side) -> str:
        lower, higher = (self.payoff(), self.payoff(side, RIVAL))[:: side.sign]
        return f"({self.for_all(side, RIVAL)}{lower} <= {higher})"

    def _conditions(self, name: str, names: list[str], rules: list[tuple[Poly, str]]) -> str:
        lines = [f"{text_of(poly, self._spelled)} {relation}" for poly, relation in rules]
        return self._define(name, names, "Prop", conjunction(lines), [poly for poly, _ in rules])

    def _define(
        self, name: str, names: list[str], kind: str, lines: list[str], polys: list[Poly]
    ) -> str:
        used = set[int]().union(*map(variables_of, polys))
        for i, definition in reversed(self.problem.numbered.items()):
            used |= definition.uses if i in used else set()
        lets = [f"let {self._spelled[i]} := {t} in" for i, t in self._named.items() if i in used]
        return paragraph(f"Definition {name} ({' '.join(names)} : R) : {kind} :=", lets + lines)

    def _domain(self, numbers: Iterable[int]) -> list[tuple[Poly, str]]:
        own = (self.problem.definitions[i - self.problem.size] for i in numbers)
        return [(d.arguments[-1], ">= 0" if d.degree else "<> 0") for d in own if not d.is_total]

    def _operation(self, definition: Definition) -> str:
        """Return text that is safe as a factor or under a power."""
        texts = (text_of(argument, self._spelled) for argument in definition.arguments)
        arguments = [t if t in self.names or t.isdigit() else f"({t})" for t in texts]
        if definition.operation == Operation.QUOTIENT:
            return f"({' / '.join(arguments)})"
        if definition.degree is None:
            function = f"R{definition.operation}"
        elif definition.degree == 2:
            function = "sqrt"
        else:
            function = f"{'root' if definition.is_even_root else 'odd_root'} {definition.degree}"
        return " ".join([function, *arguments])
