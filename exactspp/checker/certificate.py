"""The certificate as users hold it, and `verify`."""

import hashlib
import os
from dataclasses import dataclass, field

from exactspp.checker.claims import Claim
from exactspp.checker.errors import require, within
from exactspp.checker.reader import read
from exactspp.checker.rules import check
from exactspp.model import limits
from exactspp.model.errors import InputError
from exactspp.model.problem import Problem
from exactspp.model.storage import read_text, write_whole


@dataclass(frozen=True)
class Certificate:
    """A problem, a claim and its proof as JSON text. Only `verify` says whether it is right."""

    text: str = field(repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f"a certificate is made from text, not {type(self.text).__name__}")

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Certificate":
        """Read a file, without checking it."""
        return cls(read_text(path, limits.CERTIFICATE_BYTES))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file whole, or not at all."""
        write_whole(path, self.text)

    @property
    def sha256(self) -> str:
        """The SHA-256 of the file that `save` writes."""
        return hashlib.sha256(self.text.encode(errors="surrogatepass")).hexdigest()


def verify(
    certificate: Certificate | str | os.PathLike[str], problem: Problem | None = None
) -> Claim:
    """Return the claim that a certificate, or the file at a path, proves.

    Raise `InvalidCertificate` if it proves nothing, or is not about `problem`.
    """
    if not isinstance(problem, Problem | None):
        raise InputError("problem must be a Problem; for a problem file, pass load(path)")
    if isinstance(certificate, str | os.PathLike):
        certificate = Certificate.load(certificate)
    if not isinstance(certificate, Certificate):
        raise InputError(f"expected a Certificate or a path, not {type(certificate).__name__}")
    stated, proof = read(certificate.text)
    require(problem is None or problem == stated, "the certificate is about another problem")
    steps = limits.CHECK_STEPS + limits.CHECK_STEPS_PER_BYTE * len(certificate.text)
    with within("proof"), limits.allowance(steps):
        return check(stated, proof)
