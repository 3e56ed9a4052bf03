"""`export`."""

import operator
import os
import re
from pathlib import Path

from exactspp.checker.reader import read
from exactspp.checker.verdict import accept
from exactspp.coq.document import coq_file
from exactspp.inputs.digits import require_digits
from exactspp.model.errors import InputError
from exactspp.search.record import Result
from exactspp.storage.certificate import Certificate, certificate_of
from exactspp.storage.text import FilePath, write_whole

_MOST_DIGITS = 1000  # Coq reads long numbers slowly
_MODULE_FILE = re.compile(r"[^\W\d_]\w*\.v")


def export(source: Result | Certificate | FilePath, path: FilePath, *, digits: int = 20) -> None:
    """Write the claim of a result, a certificate or a certificate's file as a theorem for Coq.

    The file needs only Coq, with its Bignums library: `coqc Proof.v` checks it. The certificate is
    checked first: if it fails, `InvalidCertificate` is raised and nothing is written. A number that
    is not a short fraction is enclosed to at least `digits` significant digits.

    >>> spp.export(spp.solve(spp.Problem("x^2 - x", spp.space("x"))), "Proof.v")
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a path is needed, not {type(path).__name__}")
    if not _MODULE_FILE.fullmatch(Path(path).name):
        raise InputError(
            f"{path}: Coq takes a file's name for that of a module, so it must be a letter, then"
            " letters, digits or _, and end in .v. Use a name such as Proof.v."
        )
    require_digits(digits, _MOST_DIGITS)
    problem = None
    if isinstance(source, Result):
        if source.certificate is None:
            raise InputError("this result proves nothing, so there is no theorem to export")
        problem, source = source.problem, source.certificate
    text = certificate_of(source, path).text
    accept(text, problem)
    write_whole(path, coq_file(*read(text), operator.index(digits)))
