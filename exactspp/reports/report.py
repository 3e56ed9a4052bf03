"""`write_report`: check a certificate again, and write it up for a reader."""

import hashlib
import json
import os
import platform
import re
import shlex
from collections.abc import Iterator
from pathlib import Path

import flint

from exactspp.checker.conclusions import Status
from exactspp.checker.reader import read
from exactspp.checker.verdict import accept
from exactspp.model.errors import InputError
from exactspp.reports.answer import Answer
from exactspp.reports.argument import proof_blocks
from exactspp.reports.bounds import design_blocks
from exactspp.reports.formats.document import Block, Heading, Picture, Verbatim, say
from exactspp.reports.formats.renderers import renderer_for
from exactspp.reports.notation import Notation
from exactspp.reports.pictures import Pictures
from exactspp.reports.run import run_blocks, undecided_blocks
from exactspp.reports.statement import problem_blocks
from exactspp.search.record import Result
from exactspp.storage.certificate import Certificate, refuse_to_replace
from exactspp.storage.text import FilePath, replace_file, write_whole
from exactspp.version import __version__


def write_report(source: Result | Certificate | FilePath, path: FilePath) -> None:
    """Write a report on a result, a certificate or a certificate's file, as .md, .html or .tex.

    The certificate is checked first: if it fails, `InvalidCertificate` is raised and nothing is
    written. Markdown and LaTeX reports keep their pictures in PNG files beside them.
    """
    if isinstance(source, str | os.PathLike):
        certificate = Certificate.load(source)
        refuse_to_replace(source, path)
        write(certificate, path, saved_as=source)
    elif isinstance(source, Result | Certificate):
        write(source, path, saved_as=None)
    else:
        raise InputError(f"expected a Result, a Certificate or a path, not {type(source).__name__}")


def write(source: Result | Certificate, path: FilePath, saved_as: FilePath | None) -> None:
    """Write the report. `saved_as` is the certificate's file, if it has one."""
    render, files = renderer_for(path), dict[Path, bytes]()

    def file_of(picture: Picture) -> str:
        # Named by its content, so that it replaces no other picture and needs no quoting.
        stem = re.sub(r"[^A-Za-z0-9]+", "-", Path(path).stem)[:60].strip("-") or "report"
        name = f"{stem}-{hashlib.sha256(picture.png).hexdigest()[:8]}.png"
        files[Path(path).with_name(name)] = picture.png
        return name

    text = render(list(_document(source, saved_as)), file_of)
    try:
        for target, png in files.items():
            replace_file(target, png)
    except OSError as error:
        raise InputError(f"{path}: cannot write the pictures: {error.strerror}") from None
    write_whole(path, text)


def _document(source: Result | Certificate, saved_as: FilePath | None) -> Iterator[Block]:
    if isinstance(source, Result):
        result, certificate = source, source.certificate
        answer = _checked(certificate, source) if certificate else None
        problem = answer.claim.problem if answer else source.problem
    else:
        result, certificate, answer = None, source, _checked(source, None)
        problem = answer.claim.problem
    notation, pictures = Notation.of(problem), Pictures(problem)
    yield Heading(
        1, f"Verification report: {problem.label}" if problem.name else "Verification report"
    )
    if result and (not answer or result.status == Status.UNDECIDED):
        yield from undecided_blocks(notation, result, answer)
    elif answer:
        yield answer.verdict()
    if answer and answer.design:
        yield Heading(2, "The best point" if problem.lone_player else "The design")
        yield from design_blocks(notation, answer.design)
        yield from pictures.of_design(answer.design)
    yield Heading(2, "The problem")
    yield from problem_blocks(notation)
    if answer:
        if details := [*answer.blocks(), *pictures.of_claim(answer.claim, answer.proof)]:
            yield Heading(2, "What is proved")
            yield from details
        yield from proof_blocks(notation, answer.proof)
    if result and result.history:
        yield from run_blocks(notation, result, answer.proof if answer else None)
        yield from pictures.of_history(result)
    yield from _provenance(certificate, saved_as)


def _checked(certificate: Certificate, result: Result | None) -> Answer:
    claim = accept(certificate.text, result.problem if result else None)
    return Answer(claim, read(certificate.text)[1], result)


def _provenance(certificate: Certificate | None, saved_as: FilePath | None) -> Iterator[Block]:
    versions = (
        f"exactspp {__version__}, python-flint {flint.__version__} and "
        f"Python {platform.python_version()}"
    )
    yield Heading(2, "Checking it again" if certificate else "Versions")
    if not certificate:
        yield say("There is no certificate. This report was written with {}.", versions)
        return
    yield say(
        "The certificate (format version {}) was accepted just before this report was written, "
        "with {}. Its SHA-256 is",
        *(json.loads(certificate.text)["version"], versions),
    )
    yield Verbatim(certificate.sha256)
    if saved_as is None:
        name = "proof.json"
        yield say("To check it again, save it as proof.json and run")
    else:
        name = "".join(c if c.isprintable() else "?" for c in Path(saved_as).name)
        yield say("To check it again, run")
    argument = f"{'./' * name.startswith('-')}{shlex.quote(name)}"
    yield Verbatim(f"exactspp verify {argument}")
    yield say(
        "A second check trusts only the proof assistant Coq, and neither exactspp nor python-flint "
        "nor Python. Read the statement at the top of the file that the first command writes, and "
        "see that the second accepts it:"
    )
    yield Verbatim(f"exactspp export {argument} --output Proof.v")
    yield Verbatim("coqc Proof.v")
