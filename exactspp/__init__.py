"""Saddle points of polynomials, with exact proofs.

Names load on first use, so that checking a certificate imports nothing but python-flint.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactspp.storage import pickles as _pickles
from exactspp.version import __version__ as __version__

if TYPE_CHECKING:
    from exactspp.checker.conclusions import Status
    from exactspp.checker.errors import InvalidCertificate
    from exactspp.inputs.domain import Domain, ball, box, cube, orthant, simplex, space, sphere
    from exactspp.kkt.bound import iteration_bound
    from exactspp.kkt.inverse import SingularConstraints
    from exactspp.model.errors import InputError, LimitError
    from exactspp.public.claim import Claim
    from exactspp.public.export import export
    from exactspp.public.multipliers import multipliers
    from exactspp.public.problem import Problem, load, matrix_game
    from exactspp.public.questions import bounds, certify, solve, solve_many
    from exactspp.public.real import Real
    from exactspp.public.result import Result
    from exactspp.public.verify import verify
    from exactspp.reports.report import write_report
    from exactspp.storage.certificate import Certificate

_pickles.install()

_HOMES = {
    "checker.conclusions": ("Status",),
    "checker.errors": ("InvalidCertificate",),
    "inputs.domain": ("Domain", "ball", "box", "cube", "orthant", "simplex", "space", "sphere"),
    "kkt.bound": ("iteration_bound",),
    "kkt.inverse": ("SingularConstraints",),
    "model.errors": ("InputError", "LimitError"),
    "public.claim": ("Claim",),
    "public.export": ("export",),
    "public.multipliers": ("multipliers",),
    "public.problem": ("Problem", "load", "matrix_game"),
    "public.questions": ("bounds", "certify", "solve", "solve_many"),
    "public.real": ("Real",),
    "public.result": ("Result",),
    "public.verify": ("verify",),
    "reports.report": ("write_report",),
    "storage.certificate": ("Certificate",),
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
    "export",
    "iteration_bound",
    "load",
    "matrix_game",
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
