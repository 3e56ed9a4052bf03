"""Saddle points of polynomials, with exact proofs.

Names load on first use, so that checking a certificate imports nothing but python-flint.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactspp.checker.certificate import Certificate, verify
    from exactspp.checker.claims import Claim, Status
    from exactspp.checker.errors import InvalidCertificate
    from exactspp.kkt.bound import iteration_bound
    from exactspp.kkt.inverse import SingularConstraints
    from exactspp.kkt.multipliers import multipliers
    from exactspp.model.domain import Domain, ball, box, cube, orthant, simplex, space, sphere
    from exactspp.model.errors import InputError, LimitError
    from exactspp.model.files import load
    from exactspp.model.problem import Problem
    from exactspp.model.reals import Real
    from exactspp.reports.report import write_report
    from exactspp.search.batch import solve_many
    from exactspp.search.bounds import bounds
    from exactspp.search.certify import certify
    from exactspp.search.result import Result
    from exactspp.search.solve import solve

__version__ = "0.1.0"

_HOMES = {
    "checker.certificate": ("Certificate", "verify"),
    "checker.claims": ("Claim", "Status"),
    "checker.errors": ("InvalidCertificate",),
    "kkt.bound": ("iteration_bound",),
    "kkt.inverse": ("SingularConstraints",),
    "kkt.multipliers": ("multipliers",),
    "model.domain": ("Domain", "ball", "box", "cube", "orthant", "simplex", "space", "sphere"),
    "model.errors": ("InputError", "LimitError"),
    "model.files": ("load",),
    "model.problem": ("Problem",),
    "model.reals": ("Real",),
    "reports.report": ("write_report",),
    "search.batch": ("solve_many",),
    "search.bounds": ("bounds",),
    "search.certify": ("certify",),
    "search.result": ("Result",),
    "search.solve": ("solve",),
}

__all__ = [
    "Certificate",
    "Claim",
    "Domain",
    "InputError",
    "InvalidCertificate",
    "LimitError",
    "Problem",
    "Real",
    "Result",
    "SingularConstraints",
    "Status",
    "ball",
    "bounds",
    "box",
    "certify",
    "cube",
    "iteration_bound",
    "load",
    "multipliers",
    "orthant",
    "simplex",
    "solve",
    "solve_many",
    "space",
    "sphere",
    "verify",
    "write_report",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"exactspp.{home}"), name)
    raise AttributeError(f"module 'exactspp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
