"""The data at the end of a Coq file, as a list of definitions."""

from collections import Counter
from collections.abc import Iterable
from functools import reduce

from flint import fmpz

from exactspp.coq.formulas import Formula, made_plain, polynomial, tree_of
from exactspp.model.graph import Terms
from exactspp.model.polynomials import Poly, numbers_of

_LONGEST_LIST = 500  # items in one term, since Coq's stack is finite
_LONGEST_UNSHARED = 50  # terms


class Sheet:
    """Gives names to terms. Coq reads a name far faster than the term again."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}
        self._counts = Counter[str]()
        self.lines: list[str] = []
        self.modules: dict[str, None] = {}

    def of(self, module: str, name: str) -> str:
        """Return a name from a module of the library, which the file must then include."""
        self.modules[module] = None
        return name

    def named(self, kind: str, term: str) -> str:
        if term not in self._names:
            self._counts[kind] += 1
            self._names[term] = name = f"{kind}_{self._counts[kind]}"
            self.lines.append(f"Definition {name} := {term}.")
        return self._names[term]

    def index(self, number: int) -> str:
        return self.named("n", f"{max(number, 0)}%N")

    def indices(self, numbers: Iterable[int]) -> str:
        return self.listed(map(self.index, numbers))

    def set_of(self, numbers: Iterable[int]) -> str:
        return f"(set_of {self.indices(numbers)})"

    def table(self, terms: Iterable[str]) -> str:
        """Return a table in which each term is found by its place."""
        return f"(table_of {self.listed(terms)})"

    def listed(self, terms: Iterable[str]) -> str:
        items = list(terms)
        runs = (items[i : i + _LONGEST_LIST] for i in range(0, len(items) or 1, _LONGEST_LIST))
        lists = [f"[{'; '.join(run)}]" for run in runs]
        return lists[0] if len(lists) == 1 else f"({' ++ '.join(lists)})"

    def expression(self, poly: Poly) -> str:
        """Return a polynomial of the problem as an `expr`."""
        return tree_of(poly, self.slot)

    def terms(self, node: Terms) -> str:
        """Return the name of written terms as an `expr`."""
        formula = polynomial(made_plain(node), lambda i: Formula("", self.slot(i)))
        return self.named("expr", formula.tree)

    def slot(self, number: int) -> str:
        return self.named("slot", f"Slot {self.index(number)}")

    def integer(self, number: fmpz | int) -> str:
        return self.named("z", f"({fmpz(number)})%bigZ")

    def sum_of(self, pairs: Iterable[tuple[fmpz, str]]) -> str:
        """Return a `horner` from its coefficients and its monomials."""
        total, listed = "null", list(pairs)
        for start in range(0, len(listed), _LONGEST_LIST):
            total = self.named("part", total) if start else total
            run = listed[start : start + _LONGEST_LIST]
            total = "".join(f"(term {_signed(a)} {m} " for a, m in run) + total + ")" * len(run)
        return total


def is_long(node: Terms) -> bool:
    """Return whether the terms get a name, for the statement and the problem to share."""
    return len(node.terms) > _LONGEST_UNSHARED


def both(terms: Iterable[str]) -> str:
    """Return a term for each player as one."""
    return f"(both {' '.join(terms)})"


def common_denominator(polys: Iterable[Poly]) -> fmpz:
    denominators = {number.q for poly in polys for number in numbers_of(poly)}
    return reduce(fmpz.lcm, denominators, fmpz(1))


def _signed(number: fmpz) -> str:
    return f"({number})" if number < 0 else str(number)
