"""The statement of a saddle point problem, in exact rationals."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter

from exactspp.model.definitions import Definition, spelled_out
from exactspp.model.graph import Chain, Graph, variables_below
from exactspp.model.names import escaped, shown
from exactspp.model.polynomials import Poly, Ring, fingerprint, ring, text, variables_of
from exactspp.model.spelling import Spelling

_MOST_FACTORS = 100_000  # in all terms of a problem whose definitions are printed in place


@dataclass(frozen=True)
class Condition:
    """What each point of a set must meet: the polynomial is zero, or at least zero."""

    poly: Poly
    is_equality: bool = False
    written: Chain | None = None  # the comparison in the problem's graph that it comes from


@dataclass(frozen=True)
class Side:
    """One player: it minimises sign·F over {equalities = 0, inequalities ≥ 0}.

    The polynomials use only this player's variables and definitions, and the set has only points
    at which all of those have a value.
    """

    index: int  # 0 for the minimiser, 1 for the maximiser
    variables: range
    equalities: tuple[Poly, ...]
    inequalities: tuple[Poly, ...]
    definitions: range = range(0)  # their numbers as variables

    @property
    def sign(self) -> int:
        return 1 - 2 * self.index

    @property
    def letter(self) -> str:
        return "xy"[self.index]

    @property
    def role(self) -> str:
        return ("minimiser", "maximiser")[self.index]

    @property
    def constraints(self) -> tuple[Poly, ...]:
        """The equalities, then the inequalities."""
        return self.equalities + self.inequalities


@dataclass(eq=False, repr=False)
class Statement:
    """Find (x*, y*) in X × Y with F(x*, y) ≤ F(x*, y*) ≤ F(x, y*) for all x in X and y in Y.

    Two are equal if they differ only in name, and in the order, repetition and scaling of their
    constraints. What is compared are the polynomials, and not how they were written.
    """

    name: str | None
    names: tuple[str, ...]  # the minimiser's variables, then the maximiser's
    polynomial: Poly  # F
    sides: tuple[Side, Side]
    definitions: tuple[Definition, ...] = ()  # of X, of Y and of F: the variables after the names
    labels: tuple[str, ...] = ()  # what the user calls each variable, or ""; in no certificate
    reading: tuple[str, ...] = ()  # of a matrix game: how its table was read, in words; likewise
    written: Graph | None = None  # the formulas that the polynomials come from, if they are known

    @property
    def graph(self) -> Graph:
        """The formulas as they were written, or else the polynomials."""
        sets = [(side.equalities, side.inequalities) for side in self.sides]
        return self.written or Graph.multiplied_out(self.polynomial, sets)

    @property
    def length(self) -> int:
        """The number of terms of F and of the constraints."""
        return len(self.polynomial) + sum(len(g) for side in self.sides for g in side.constraints)

    @property
    def ring(self) -> Ring:
        """The polynomials in the players' variables alone."""
        return ring(self.size)

    @property
    def size(self) -> int:
        """The number of variables of both players."""
        return len(self.names)

    @property
    def lone_player(self) -> Side | None:
        """The one player with variables, if the other has none."""
        players = [side for side in self.sides if side.variables]
        return players[0] if len(players) == 1 else None

    @property
    def solution(self) -> str:
        """What a saddle point is called in this problem."""
        return f"global {self.lone_player.role}" if self.lone_player else "saddle point"

    @property
    def numbered(self) -> dict[int, Definition]:
        """The definitions, by their numbers as variables."""
        return dict(enumerate(self.definitions, self.size))

    @property
    def objective_definitions(self) -> range:
        """The numbers of the definitions that belong to F, and not to a set."""
        return range(self.size + sum(len(side.definitions) for side in self.sides), self.width())

    def width(self, replies: int = 0) -> int:
        """Return the number of variables, definitions, and copies of those for so many replies."""
        return self.size + len(self.definitions) * (1 + replies)

    @property
    def shown_names(self) -> list[str]:
        """The variables' names as they are printed."""
        return list(map(shown, self.names))

    @property
    def label(self) -> str:
        """The name on one line, with escapes for control characters, or "" if there is none."""
        return escaped(self.name or "")

    @property
    def heading(self) -> str:
        """The name, quoted so that it cannot pass for a verdict."""
        return f'Problem "{self.label}"'

    def opponent(self, side: Side) -> Side:
        return self.sides[1 - side.index]

    def conditions(self, side: Side) -> list[Condition]:
        """Return a set's constraints, and that no radicand of an even root in them is negative."""
        links = self.written.links(side.index) if self.written else [None] * len(side.constraints)
        stated = [
            Condition(g, k < len(side.equalities), link)
            for k, (g, link) in enumerate(zip(side.constraints, links, strict=True))
        ]
        own = (self.definitions[i - self.size] for i in side.definitions)
        return stated + [Condition(d.arguments[0]) for d in own if d.is_even_root]

    def spelled(self, conditions: Iterable[Condition]) -> list[str]:
        """Return the conditions as `str` of the problem writes them, one comparison each."""
        names, explained = self._spelled_out()
        graph, named, texts = self.written, self._named_definitions(), []
        spelling = Spelling(graph.nodes, graph.roots, names) if graph else None
        for condition in conditions:
            if spelling and condition.written:
                texts.append(spelling.chain(condition.written))
            else:
                relation = "=" if condition.is_equality else ">="
                rule = f"{text(condition.poly, names)} {relation} 0"
                own = self._with_uses(variables_of(condition.poly)) - named
                lines = [line for i, line in explained.items() if i in own]
                texts.append(f"{rule} [{'; '.join(lines)}]" if lines else rule)
        return texts

    def __eq__(self, other: object) -> bool:
        # The lengths come first, since the key of a long constraint is costly.
        if not isinstance(other, Statement) or self._lengths() != other._lengths():
            return False
        parts = attrgetter("names", "polynomial", "sides", "definitions")
        return parts(self) == parts(other) or self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        graph, (names, explained) = self.graph, self._spelled_out()
        spelling = Spelling(graph.nodes, graph.roots, names)
        lines = [self.heading] if self.name else []
        lines.append(f"F = {spelling.formula(graph.objective)}")
        for side, verb in zip(self.sides, ("minimised", "maximised"), strict=True):
            if side.variables:
                own = ", ".join(names[i] for i in side.variables)
                rules = [spelling.chain(chain) for chain in graph.constraints[side.index]]
                rules += [f"{names[i]} defined" for i in self.restrictions(side)]
                # With a comma, "0 <= x" and "y <= 1" would read as bounds on both variables.
                where = ("; " if self.written else ", ").join(rules) or "no constraints"
                lines.append(f"{verb} over {own} with {where}")
        named = self._named_definitions()
        explanations = [line for i, line in explained.items() if i in named]
        explanations += spelling.explanations()
        return "\n".join([*lines, *(f"where {line}" for line in explanations)])

    def restrictions(self, side: Side) -> list[int]:
        """Return the definitions that narrow a set although its constraints do not show them."""
        own = [self.definitions[i - self.size] for i in side.definitions]
        shown = set().union(*map(variables_of, side.constraints), *(d.uses for d in own))
        return [i for i in side.definitions if i not in shown]

    def _named_definitions(self) -> set[int]:
        """Return the definitions that `str` names, where it has no written formula for them."""
        if self.written is None:
            return set(self.numbered)
        found = variables_below(self.written.nodes, self.written.roots)
        return self._with_uses(found.union(*map(self.restrictions, self.sides)))

    def _with_uses(self, numbers: Iterable[int]) -> set[int]:
        """Return some variables and definitions, with all that those rest on."""
        found = set(numbers)
        for i, definition in reversed(self.numbered.items()):
            if i in found:
                found |= definition.uses
        return found

    def _spelled_out(self) -> tuple[list[str], dict[int, str]]:
        """Each use of a definition would repeat its text, so a large problem names them all."""
        polys = [self.polynomial, *self.sides[0].constraints, *self.sides[1].constraints]
        polys += [argument for d in self.definitions for argument in d.arguments]
        if sum(len(poly) * poly.total_degree() for poly in polys) > _MOST_FACTORS:
            return spelled_out(self.shown_names, self.definitions, longest=0)
        return spelled_out(self.shown_names, self.definitions)

    def _lengths(self) -> set[int]:
        return {len(g) for side in self.sides for g in side.constraints if g}

    def _key(self) -> tuple[object, ...]:
        sets = [
            (
                side.variables,
                len(side.definitions),
                frozenset(fingerprint(h / h.leading_coefficient()) for h in side.equalities if h),
                frozenset(
                    fingerprint(g / abs(g.leading_coefficient())) for g in side.inequalities if g
                ),
            )
            for side in self.sides
        ]
        return self.names, fingerprint(self.polynomial), *sets, *(d.key for d in self.definitions)
