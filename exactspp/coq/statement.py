"""The top of the file: the problem and the claim, over the standard library's reals.

A reader needs nothing else. `library/Wording.v` builds the same formulas from the certificate's
data, and Coq compares them.
"""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from exactspp.checker.proofs import Guarantee
from exactspp.coq.formulas import text_of
from exactspp.coq.names import identifiers, quoted
from exactspp.coq.ranges import Range
from exactspp.model.definitions import Definition, Operation
from exactspp.model.names import shown
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement

Box = Sequence[Range]  # for the variables of one player, or of both

_RIVAL = "'"  # marks the variables of another point
_WIDTH = 92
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
        return f"{_binder('forall', self.variables(side, mark=mark))} {self.member(side, mark)} -> "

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
        lower, higher = (self.payoff(), self.payoff(side, _RIVAL))[:: side.sign]
        return f"({self.for_all(side, _RIVAL)}{lower} <= {higher})"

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


def several_points(
    words: Vocabulary, boxes: Sequence[Sequence[Box]], value: Range, complete: bool
) -> list[str]:
    """`boxes` has the places of each player's points."""
    lines = [
        line
        for side in words.players
        for k, box in enumerate(boxes[side.index], 1)
        for line in _located(words.variables(side, mark=f"'{k}"), box)
    ]
    choices = []
    for side in words.players:
        count = range(1, len(boxes[side.index]) + 1)
        cases = [_equal(words.variables(side), words.variables(side, mark=f"'{k}")) for k in count]
        choices.append(_bracketed(_joined(cases, "\\/")))
    listed, everything = " ".join(["is_listed", *words.names]), _binder("forall", words.names)
    lines += [f"let is_listed ({' '.join(words.names)} : R) :=", *_indented(_all(choices)), "in"]
    claims = [f"({everything} {listed} -> {words.solves()} /\\ {value.holds(words.payoff())})"]
    claims += [f"({everything} {words.solves()} -> {listed})"] if complete else []
    return lines + conjunction(claims)


def one_point(words: Vocabulary, box: Box, value: Range, complete: bool) -> list[str]:
    rivals = words.variables(mark=_RIVAL)
    claims = [words.solves(), value.holds(words.payoff())]
    if complete:
        same = _equal(rivals, words.names)
        claims.append(f"({_binder('forall', rivals)} {words.solves(_RIVAL)} -> {same})")
    return _located(words.names, box) + _indented(conjunction(claims))


def absence(words: Vocabulary) -> list[str]:
    return [f"{_binder('forall', words.names)} ~ {words.solves()}"]


def emptiness(words: Vocabulary, side: Side) -> list[str]:
    nothing = f"({_binder('forall', words.variables(side))} ~ {words.member(side)})"
    return conjunction([nothing, *absence(words)])


def exclusion(words: Vocabulary, region: Box) -> list[str]:
    inside = conjunction([r.holds(name) for r, name in zip(region, words.names, strict=True)])
    lines = [*inside[:-1], f"{inside[-1]} ->", f"~ {words.solves()}"]
    return [_binder("forall", words.names), *_indented(lines)]


def bounds(words: Vocabulary, promises: Iterable[tuple[Guarantee, Sequence[Box]]]) -> list[str]:
    """Each guarantee comes with the places of the points of its mixture, if it has one."""
    return _all([part for promise in promises for part in _guarantee(words, *promise)])


def _guarantee(
    words: Vocabulary, guarantee: Guarantee, boxes: Sequence[Box]
) -> Iterator[list[str]]:
    side = words.problem.sides[guarantee.against]
    opponent, weights = words.problem.opponent(side), guarantee.weights
    beyond = f"{'><'[side.index]} {guarantee.level}"

    def titled(bounded: str, lines: list[str]) -> list[str]:
        if alone := words.problem.lone_player:
            bounded = f"the {('infimum', 'supremum')[alone.index]} of F"
        title = f"(* This bounds {bounded} from {('below', 'above')[side.index]}. *)"
        return [title, *_bracketed(lines)]

    if weights is not None:
        marks = [f"'{k}" if len(boxes) > 1 else "" for k in range(1, len(boxes) + 1)]
        lines, payoffs = [], [words.payoff(opponent, mark) for mark in marks]
        if opponent.variables:
            for mark, box in zip(marks, boxes, strict=True):
                lines += _located(words.variables(opponent, mark=mark), box)
            members = " /\\ ".join(words.member(opponent, mark) for mark in marks)
            lines.append(f"({members}) /\\" if len(marks) > 1 else f"{members} /\\")
        weighted = (f"{w} * {payoff}" for w, payoff in zip(weights, payoffs, strict=True))
        mean = payoffs[0] if len(payoffs) == 1 else " + ".join(weighted)
        bounded = "min-max, max-min and the mixed value" if len(boxes) == 1 else "the mixed value"
        yield titled(bounded, [*lines, f"{words.for_all(side)}{mean} {beyond}"])
    if weights is None or len(weights) != 1:
        some = f"{_binder('exists', words.variables(opponent))} {words.member(opponent)} /\\ "
        answer = f"{some if opponent.variables else ''}{words.payoff()} {beyond}"
        yield titled(("min-max", "max-min")[side.index], [words.for_all(side) + answer])


def with_a_value(words: Vocabulary, lines: list[str]) -> list[str]:
    """Add that F has a value on X × Y, unless it has one everywhere."""
    if not words.may_lack_value:
        return lines
    feasible = "".join(map(words.for_all, words.players))
    return [f"({feasible}F_has_a_value {' '.join(words.names)}) /\\", *lines]


def paragraph(head: str, lines: Sequence[str]) -> str:
    """Return a sentence of Coq, with long lines broken."""
    wrapped = (
        textwrap.fill(
            line,
            _WIDTH,
            subsequent_indent=" " * (len(line) - len(line.lstrip()) + 4),
            break_long_words=False,
            break_on_hyphens=False,
        )
        for line in [head, *_indented(lines)]
    )
    return "\n".join(wrapped) + "."


def conjunction(propositions: Sequence[str]) -> list[str]:
    return _joined(propositions, "/\\") or ["True"]


def _located(names: Sequence[str], box: Box) -> list[str]:
    places = _bracketed(conjunction([r.holds(name) for r, name in zip(box, names, strict=True)]))
    return [_binder("exists", names), *_indented([*places[:-1], f"{places[-1]} /\\"])]


def _binder(quantifier: str, names: Sequence[str]) -> str:
    return f"{quantifier} {' '.join(names)} : R,"


def _equal(left: Sequence[str], right: Sequence[str]) -> str:
    return " /\\ ".join(f"{a} = {b}" for a, b in zip(left, right, strict=True))


def _joined(lines: Sequence[str], connective: str) -> list[str]:
    return [f"{line} {connective}" for line in lines[:-1]] + list(lines[-1:])


def _all(parts: Sequence[list[str]]) -> list[str]:
    """Return the conjunction of propositions that take several lines each."""
    ends = _joined([part[-1] for part in parts], "/\\")
    return [line for part, end in zip(parts, ends, strict=True) for line in [*part[:-1], end]]


def _bracketed(lines: Sequence[str]) -> list[str]:
    return ("(" + "\n ".join(lines) + ")").split("\n")


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
