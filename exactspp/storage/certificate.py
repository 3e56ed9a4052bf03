"""The certificate as users hold it: in a file of its own, or inside an HTML report."""

import base64
import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError
from exactspp.storage.text import FilePath, read_text, write_whole

LINK_PREFIX = "data:application/json;base64,"  # of the link in which a page holds its certificate

_LINK = re.compile(rf'href="{LINK_PREFIX}([^"]*+)"')
_PAGE = re.compile(r"\s*+<(?:!doctype\s++html|html)", re.IGNORECASE)
_VERSION = re.compile(r'"version": ([0-9]{1,9})\b')
_MOST_PAGE_BYTES = 2 * limits.CERTIFICATE_BYTES


@dataclass(frozen=True, repr=False)
class Certificate:
    """A problem, a claim and its proof as JSON text. Only `verify` says whether it is right.

    >>> spp.solve(spp.Problem("x^2 - x", spp.space("x"))).certificate.save("proof.json")
    >>> spp.verify(spp.Certificate.load("proof.json")).value
    Real(-1/4)
    """

    text: str

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f"a certificate is made from text, not {type(self.text).__name__}")

    @classmethod
    def load(cls, path: FilePath) -> "Certificate":
        """Read a certificate's file or an HTML report, without checking it."""
        return cls(read_certificate(path)[0].text)

    def save(self, path: FilePath) -> None:
        """Write the file whole, or not at all."""
        write_whole(path, self.text)

    @property
    def sha256(self) -> str:
        """The SHA-256 of the file that `save` writes."""
        return hashlib.sha256(self.text.encode(errors="surrogatepass")).hexdigest()

    def __repr__(self) -> str:
        return f"<Certificate: {self._outline}, SHA-256 {self.sha256[:12]}...>"

    def _repr_markdown_(self) -> str:
        return (
            f"**Certificate** ({self._outline}) with SHA-256 `{self.sha256}`.\n\n"
            "`exactspp.verify(certificate)` checks it and says what it proves, and "
            '`certificate.save("proof.json")` keeps it.'
        )

    @property
    def _outline(self) -> str:
        version, size = _VERSION.search(self.text[:200]), f"{len(self.text) / 1000:,.1f} kB"
        return f"format version {version[1]}, {size}" if version else size


def read_certificate(path: FilePath) -> tuple[Certificate, bool]:
    """Return a file's certificate, and whether it was inside an HTML page."""
    text = read_text(path, _MOST_PAGE_BYTES)
    if _PAGE.match(text):
        return Certificate(_held(text, path)), True
    if len(text) > limits.CERTIFICATE_BYTES:
        most = limits.CERTIFICATE_BYTES
        raise LimitError(f"{path}: the file is larger than the limit of {most:,} bytes")
    if text.startswith(("# Verification report", r"\documentclass")):
        raise InputError(
            f"{path}: this is a report, and only one in HTML holds its certificate. "
            'Use the file that it names under "Checking it again".'
        )
    return Certificate(text), False


def _held(page: str, path: FilePath) -> str:
    links = _LINK.findall(page)
    if len(links) != 1:
        raise InputError(
            f"{path}: this page holds {len(links) or 'no'} certificates, and one is needed. "
            "A report has none if nothing was proved, or if release 0.1.0 wrote it."
        )
    try:
        return base64.b64decode("".join(links[0].split()), validate=True).decode()
    except ValueError:
        raise InputError(f"{path}: the certificate in this page is damaged.") from None


def certificate_of(source: object, output: FilePath) -> Certificate:
    """Return a certificate, or the one in a file whose place `output` would not take."""
    if isinstance(source, Certificate):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a Result, a Certificate or a path, not {type(source).__name__}")
    certificate = Certificate.load(source)
    is_there = isinstance(output, str | os.PathLike) and Path(output).exists()
    if is_there and Path(source).exists() and Path(output).samefile(source):
        raise InputError(f"{output}: this is the certificate's file. Choose another name.")
    return certificate
