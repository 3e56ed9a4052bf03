"""Which definitions a polynomial rests on."""

from collections.abc import Iterable, Mapping

from exactspp.model.definitions import Definition
from exactspp.model.polynomials import Poly, variables_of


def needed(
    polys: Iterable[Poly], numbered: Mapping[int, Definition], also: Iterable[int] = ()
) -> dict[int, Definition]:
    """Return the definitions that the polynomials and those in `also` rest on, in order."""
    if not numbered:
        return {}
    found = set(also).union(*map(variables_of, polys))
    for i in sorted(numbered, reverse=True):
        if i in found:
            found |= numbered[i].uses
    return {i: definition for i, definition in numbered.items() if i in found}
