"""The certificate as users hold it."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path

from exactspp.model import limits
from exactspp.model.errors import InputError
from exactspp.storage.text import FilePath, read_text, write_whole


@dataclass(frozen=True)
class Certificate:
    """A problem, a claim and its proof as JSON text. Only `verify` says whether it is right."""

    text: str = field(repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f"a certificate is made from text, not {type(self.text).__name__}")

    @classmethod
    def load(cls, path: FilePath) -> "Certificate":
        """Read a file, without checking it."""
        return cls(read_text(path, limits.CERTIFICATE_BYTES))

    def save(self, path: FilePath) -> None:
        """Write the file whole, or not at all."""
        write_whole(path, self.text)

    @property
    def sha256(self) -> str:
        """The SHA-256 of the file that `save` writes."""
        return hashlib.sha256(self.text.encode(errors="surrogatepass")).hexdigest()


def refuse_to_replace(saved_as: FilePath, output: FilePath) -> None:
    """Raise `InputError` if an output would take the place of a certificate's file."""
    is_there = isinstance(output, str | os.PathLike) and Path(output).exists()
    if is_there and Path(output).samefile(saved_as):
        raise InputError(f"{output}: this is the certificate's file. Choose another name.")
