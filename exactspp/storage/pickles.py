"""How polynomials pickle, and how pickles find the modules that earlier releases had."""

import copyreg
import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, cast, get_args

from flint import fmpq

from exactspp.model import polynomials
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, from_terms, ring, terms
from exactspp.model.sparse import SparseRing

# For each module that is gone: where its classes live now, if they are not public names.
_GONE = {
    "checker.certificate": None,
    "checker.claims": "public.claim",
    "kkt.multipliers": "kkt.multiplier_polynomials",
    "model.closed_forms": "recognition.closed_forms",
    "model.domain": None,
    "model.files": None,
    "model.problem": "model.statement",
    "model.reals": None,
    "search.batch": None,
    "search.bounds": None,
    "search.certify": None,
    "search.result": "search.record",
    "search.solve": None,
}


class _Finder:
    """Stands last among Python's finders, so it is asked only for modules that do not exist."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return (
            ModuleSpec(name, cast(Any, self)) if package == "exactspp" and rest in _GONE else None
        )

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        package, home = import_module("exactspp"), _GONE[module.__name__.partition(".")[2]]

        def find(name: str) -> Any:
            if name in package.__all__:
                return getattr(package, name)
            if home is None or name.startswith("__"):
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return getattr(import_module(f"exactspp.{home}"), name)

        vars(module)["__getattr__"] = find


def _polynomial(count: int, pairs: list[tuple[Monomial, fmpq]]) -> Poly:
    return from_terms(ring(count), pairs)


def install() -> None:
    # python-flint cannot pickle polynomials or balls, and constants cache some of the latter.
    for kind in get_args(Poly):
        copyreg.pickle(kind, lambda poly: (_polynomial, (poly.context().nvars(), terms(poly))))
    copyreg.pickle(SparseRing, lambda target: (ring, (target.nvars(),)))
    copyreg.pickle(Constants, lambda c: (Constants, (c.first, c.equations, c.box)))
    vars(polynomials)["_unpickle"] = _polynomial  # its place in release 0.1.0
    sys.meta_path.append(_Finder())
