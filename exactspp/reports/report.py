"""`write_report`: check a certificate again, and write it up for a reader."""

import hashlib
import json
import os
import platform
import re
import shlex
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import flint

from exactspp.checker.conclusions import Status
from exactspp.checker.reader import read
from exactspp.checker.verdict import accept
from exactspp.model.errors import InputError
from exactspp.reports.answer import Answer
from exactspp.reports.appendix import Appendix
from exactspp.reports.appraisal import appraisal_of
from exactspp.reports.argument import proof_blocks
from exactspp.reports.bounds import design_blocks
from exactspp.reports.formats import html
from exactspp.reports.formats.document import Attachment, Block, Heading, Verbatim, say
from exactspp.reports.formats.renderers import renderer_for
from exactspp.reports.given import given_blocks
from exactspp.reports.notation import Notation
from exactspp.reports.pictures import Pictures
from exactspp.reports.run import run_blocks, undecided_blocks
from exactspp.reports.statement import problem_blocks
from exactspp.search.record import NO_PROBLEM, Result
from exactspp.storage.certificate import Certificate, certificate_of
from exactspp.storage.text import FilePath, replace_file, write_whole
from exactspp.version import __version__

_NO_CERTIFICATE = "There is no certificate. This report was written with {}."


def write_report(source: Result | Certificate | FilePath, path: FilePath) -> None:
    """Write a report on a result, a certificate or a certificate's file, as .md, .html or .tex.

    The certificate is checked first: if it fails, `InvalidCertificate` is raised and nothing is
    written. An HTML report holds it, and the others keep it and their pictures beside them.

    >>> spp.write_report(spp.solve(spp.Problem("x^2 - x", spp.space("x"))), "report.html")
    >>> spp.verify("report.html").value
    Real(-1/4)
    """
    saved_as = source if isinstance(source, str | os.PathLike) else None
    write(source if isinstance(source, Result) else certificate_of(source, path), path, saved_as)


def write(source: Result | Certificate, path: FilePath, saved_as: FilePath | None) -> None:
    """Write the report. `saved_as` is the certificate's file, if it has one."""
    render, files = renderer_for(path), dict[Path, bytes]()

    def beside(content: bytes, suffix: str) -> str:
        # Named by its content, so that it replaces no other file and needs no quoting.
        stem = re.sub(r"[^A-Za-z0-9]+", "-", Path(path).stem)[:60].strip("-") or "report"
        name = f"{stem}-{hashlib.sha256(content).hexdigest()[:8]}{suffix}"
        files[Path(path).with_name(name)] = content
        return name

    blocks = list(_document(source))
    if (certificate := source.certificate if isinstance(source, Result) else source) is None:
        blocks += [Heading(2, "Versions"), say(_NO_CERTIFICATE, _versions())]
    elif render is html.render:
        held = Attachment("proof.json", certificate.text)
        blocks += _provenance(certificate, Path(path).name, held)
    elif saved_as is not None and _is_beside(saved_as, path):
        blocks += _provenance(certificate, Path(saved_as).name)
    else:
        blocks += _provenance(certificate, beside(certificate.text.encode(), ".json"))
    text = render(blocks, lambda picture: beside(picture.png, ".png"))
    try:
        for target, content in files.items():
            replace_file(target, content)
    except OSError as error:
        raise InputError(f"{path}: cannot write the files beside it: {error.strerror}") from None
    write_whole(path, text)


def _is_beside(file: FilePath, report: FilePath) -> bool:
    return Path(file).is_file() and Path(file).parent.resolve() == Path(report).parent.resolve()


def _document(source: Result | Certificate) -> Iterator[Block]:
    result = source if isinstance(source, Result) else None
    certificate = source.certificate if isinstance(source, Result) else source
    problem, claim = result.problem if result else NO_PROBLEM, None
    if certificate:
        claim = accept(certificate.text, problem if result else None)
        problem = replace(claim.problem, labels=problem.labels, reading=problem.reading)
    notation, pictures = replace(Notation.of(problem), appendix=Appendix()), Pictures(problem)
    answer = None
    if claim and certificate:
        answer = Answer(notation, claim, read(certificate.text)[1], result)
    yield Heading(
        1, f"Verification report: {problem.label}" if problem.name else "Verification report"
    )
    if result and (not answer or result.status == Status.UNDECIDED):
        yield from undecided_blocks(notation, result, answer)
    elif answer:
        yield answer.verdict()
    if result and (appraisal := appraisal_of(result)):
        yield Heading(2, "The given point")
        yield from given_blocks(notation, appraisal, result.digits)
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
    yield from notation.appendix.blocks()


def _versions() -> str:
    python = platform.python_version()
    return f"exactspp {__version__}, python-flint {flint.__version__} and Python {python}"


def _provenance(
    certificate: Certificate, file: str, held: Attachment | None = None
) -> Iterator[Block]:
    """`file` is where the certificate is found: beside the report, or the report itself."""
    yield Heading(2, "Checking it again")
    yield say(
        "The certificate (format version {}) was accepted just before this report was written, "
        "with {}. Its SHA-256 is",
        *(json.loads(certificate.text)["version"], _versions()),
    )
    yield Verbatim(certificate.sha256)
    yield from [held] if held else []
    yield say(
        "{} To check it again, and to see the problem and the claim that it proves, run",
        "This page holds it." if held else "It is saved beside this report.",
    )
    name = "".join(c if c.isprintable() else "?" for c in file)
    argument = f"{'./' * name.startswith('-')}{shlex.quote(name)}"
    yield Verbatim(f"exactspp verify {argument}")
    yield say(
        "A second check trusts only the proof assistant Coq, and neither exactspp nor python-flint "
        "nor Python. Read the statement at the top of the file that the first command writes, and "
        "see that the second accepts it:"
    )
    yield Verbatim(f"exactspp export {argument} --output Proof.v")
    yield Verbatim("coqc Proof.v")
