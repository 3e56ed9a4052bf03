"""F, X, Y and F_has_a_value as they were written, and the proof that they describe the problem."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from exactspp.coq.derivations import Derived, Need
from exactspp.coq.formulas import CONTEXT, ZERO, built
from exactspp.coq.nodes import NodeWriter
from exactspp.coq.phrases import conjunction
from exactspp.coq.problem import problem_term
from exactspp.coq.sheet import Sheet, both
from exactspp.coq.slots import Slots
from exactspp.model.definitions import Definition
from exactspp.model.graph import Chain, Power, Terms, variables_below
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Poly, fingerprint, rational
from exactspp.model.statement import Side, Statement

_COMPARATORS = {"<=": "AtMost", ">=": "AtLeast", "=": "EqualTo", "<>": "OtherThan"}

_Key = tuple[str, object]  # a relation to zero, and a polynomial up to a factor that keeps it


class Body(NamedTuple):
    """One definition of the statement."""

    lines: list[str]
    term: str  # the library's `formula` or `wording` that reads just so
    has_conditions: bool = False


class Written:
    """Writes a problem onto a sheet: as the library's `problem`, and as the statement has it."""

    def __init__(self, problem: Statement, names: Sequence[str], sheet: Sheet) -> None:
        self._problem, self._graph, self._sheet = problem, problem.graph, sheet
        self._numbered, self.term = problem.numbered, problem_term(problem, sheet)
        self._slots = Slots(problem, names, sheet)
        self._define_context()
        self.sets = [self._set(side) for side in problem.sides]
        self.objective, self.has_a_value = self._objective()

    @property
    def terms(self) -> str:
        """The arguments of the library's `written_game`."""
        sets = both(body.term for body in self.sets)
        return f"{CONTEXT} {self.objective.term} {sets} {self.has_a_value.term}"

    @property
    def has_higher_roots(self) -> bool:
        degrees = [definition.degree or 1 for definition in self._problem.definitions]
        degrees += [int(value_of(n.exponent).q) for n in self._graph.nodes if isinstance(n, Power)]
        return max(degrees, default=1) > 2

    @property
    def is_polynomial(self) -> bool:
        """Whether the statement has no definition, and no root or extremum even of a number."""
        calls = self._sheet.modules.keys() & {"WrittenRoots", "WrittenExtrema"}
        return not self._problem.definitions and not calls

    def _objective(self) -> tuple[Body, Body]:
        """Return F and F_has_a_value. F may use all definitions, and answers for its own."""
        root, own = self._graph.objective, self._problem.objective_definitions
        derived = Derived(self._problem, self._graph.nodes, self._numbered)
        writer, lets = self._writer(derived, [root])
        formula = writer.formulas[root]
        objective = Body([*lets, formula.text], self._sheet.named("formula", formula.term))
        needs = self._needs(derived, [root], own, [])
        stronger, weaker = self._domain(self._numbered), self._domain(own)
        return objective, self._wording(derived, [], [], needs, stronger, weaker)

    def _set(self, side: Side) -> Body:
        graph, derived = self._graph, Derived(self._problem, self._graph.nodes, side.definitions)
        chains = graph.constraints[side.index]
        zeros = [_key("=", h) for h in side.equalities]
        bounds = [_key(">=", g) for g in side.inequalities]
        conditions = zeros + bounds + self._domain(side.definitions)
        next_zero, next_bound = iter(zeros), iter(bounds)
        relations = (relation for chain in chains for relation in chain.relations)
        keys = [next(next_zero if relation == "=" else next_bound) for relation in relations]
        needs = self._needs(derived, graph.operands(side.index), side.definitions, keys)
        return self._wording(derived, chains, keys, needs, conditions, conditions)

    def _needs(
        self, derived: Derived, roots: list[int], own: Iterable[int], stated: list[_Key]
    ) -> dict[_Key, Need]:
        """Return what it takes for some nodes and definitions to have values, beyond `stated`."""
        needs = list(derived.needs(roots))
        for i in sorted({*own, *self._definitions_in(derived, roots)}):
            if not (definition := self._numbered[i]).is_total:
                argument = derived.piece(Terms.of(definition.arguments[-1]))
                needs.append(Need(_relation(definition), argument))
        kept, known = dict[_Key, Need](), set(stated)
        for need in needs:
            poly = derived.polynomial(need.node)
            key = _key(need.relation, poly)
            if key not in known and not _is_trivial(need.relation, poly):
                kept.setdefault(key, need)
        return kept

    def _wording(
        self,
        derived: Derived,
        chains: Sequence[Chain],
        keys: list[_Key],
        needs: dict[_Key, Need],
        stronger: list[_Key],
        weaker: list[_Key],
    ) -> Body:
        """Return comparisons that follow from the library's `stronger` ones, and imply `weaker`.

        They are the chains, whose links have these keys, and then the needs.
        """
        sheet, zero = self._sheet, derived.piece(ZERO)
        groups = [group for chain in chains for group in _groups(chain)]
        groups += [Chain((need.node, zero), (need.relation,)) for need in needs.values()]
        writer, lets = self._writer(derived, [k for group in groups for k in group.operands])
        lines, terms = [], []
        for group in groups:
            left, *others = (writer.formulas[k] for k in group.operands)
            text, links = left.text, []
            for relation, right in zip(group.relations, others, strict=True):
                text += f" {relation} {right.text}"
                links.append(built("Link", _COMPARATORS[relation], left.term, right.term))
                left = right
            lines.append(text)
            terms.append(sheet.listed(links))
        stated = [*keys, *needs]
        places = [sheet.indices(_places(*pair)) for pair in ((stated, stronger), (weaker, stated))]
        term = sheet.named("wording", built("Wording", sheet.listed(terms), *places))
        return Body([*lets, *conjunction(lines)], term, has_conditions=bool(lines))

    def _writer(self, derived: Derived, roots: list[int]) -> tuple[NodeWriter, list[str]]:
        """Return the formulas of some nodes, and the `let` lines that they need."""
        writer = NodeWriter(derived, roots, self._slots, self._sheet)
        named = [*self._slots.named(self._definitions_in(derived, roots)), *writer.names.values()]
        return writer, [f"let {name} := {text} in" for name, text in named]

    def _definitions_in(self, derived: Derived, roots: list[int]) -> list[int]:
        """Return the definitions that multiplied-out nodes mention, and all that those use."""
        used = variables_below(derived.nodes, roots)
        for i, definition in reversed(self._numbered.items()):
            if i in used:
                used |= definition.uses
        return sorted(used & self._numbered.keys())

    def _domain(self, numbers: Iterable[int]) -> list[_Key]:
        own = (self._numbered[i] for i in numbers)
        return [_key(_relation(d), d.arguments[-1]) for d in own if not d.is_total]

    def _define_context(self) -> None:
        """Name the roots of positive rationals, whose powers the checker multiplies out."""
        sheet = self._sheet
        context = f"{sheet.of('Written', 'without_radicals')} {self.term}"
        for k, definition in enumerate(self._problem.definitions):
            radicand = definition.arguments[0]
            if definition.degree and radicand.is_constant() and rational(radicand) > 0:
                before = sheet.named("context", context)
                entry = f"(look_up {before} {sheet.index(k)})"
                step = sheet.of("WrittenRoots", "with_radical")
                context = f"{step} {before} {definition.degree - 2} {entry}"
        sheet.lines.append(f"Definition {CONTEXT} := {context}.")


def _groups(chain: Chain) -> Iterator[Chain]:
    """Coq has a notation for a <= b <= c. Any other chain is its comparisons."""
    if chain.relations == ("<=", "<="):
        yield chain
    else:
        yield from chain.links()


def _relation(definition: Definition) -> str:
    return ">=" if definition.degree else "<>"


def _is_trivial(relation: str, poly: Poly) -> bool:
    if not poly.is_constant():
        return False
    return bool(rational(poly) >= 0 if relation == ">=" else rational(poly) != 0)


def _key(relation: str, poly: Poly) -> _Key:
    scale = poly.leading_coefficient() if poly else 1
    return relation, fingerprint(poly / (abs(scale) if relation == ">=" else scale))


def _places(wanted: list[_Key], known: list[_Key]) -> list[int]:
    """Return where each is among the known ones. A trivial one needs no place."""
    places = {key: place for place, key in enumerate(known)}
    return [places.get(key, 0) for key in wanted]
