"""`verify`."""

import os

from exactspp.checker.verdict import accept
from exactspp.model.errors import InputError
from exactspp.public.claim import Claim
from exactspp.public.problem import Problem
from exactspp.storage.certificate import Certificate
from exactspp.storage.text import FilePath


def verify(certificate: Certificate | FilePath, problem: Problem | None = None) -> Claim:
    """Return the claim that a certificate, or the file at a path, proves.

    Raise `InvalidCertificate` if it proves nothing, or is not about `problem`. The path may
    also be that of an HTML report.

    >>> problem = spp.Problem("x*y", spp.cube("x"), spp.cube("y"))
    >>> claim = spp.verify(spp.solve(problem).certificate, problem)
    >>> claim.status == "saddle", claim.value == 0
    (True, True)
    """
    if not isinstance(problem, Problem | None):
        raise InputError("problem must be a Problem; for a problem file, pass load(path)")
    if isinstance(certificate, str | os.PathLike):
        certificate = Certificate.load(certificate)
    if not isinstance(certificate, Certificate):
        raise InputError(f"expected a Certificate or a path, not {type(certificate).__name__}")
    return Claim._of(accept(certificate.text, problem), problem.labels if problem else ())
