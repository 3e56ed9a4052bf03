"""The files that a command writes, and the delivery of a result."""

import argparse
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import exactspp as spp
from exactspp.cli.arguments import BAD_INPUT, PROVED, UNPROVED
from exactspp.cli.terminal import show, tell
from exactspp.storage.text import descriptor_of

_STANDARD_INPUT = Path("/dev/stdin")


def check_outputs(source: str, certificate: str | None, report: str | None) -> None:
    """Refuse now what could not be written later, so that no long search is lost to a typo."""
    if report is not None:
        from exactspp.reports.formats.renderers import renderer_for

        renderer_for(report)
    is_redirected = source == "-" and _STANDARD_INPUT.is_file()
    taken = {str(_STANDARD_INPUT) if is_redirected else source: "the input file"}
    for path in (p for p in (certificate, report) if p is not None):
        if fault := _fault(path, taken):
            raise spp.InputError(f"{path or repr(path)}: cannot write the file: {fault}.")
        taken[path] = "the certificate's file"


def _fault(path: str, taken: dict[str, str]) -> str | None:
    try:
        target = Path(os.path.realpath(path))
        if descriptor_of(Path(path)) is not None:
            return None if Path(path).exists() else "no such stream is open"
        for other, role in taken.items():
            linked = target.exists() and Path(other).exists() and target.samefile(other)
            if linked or target == Path(os.path.realpath(other)):
                return f"it is {role}. Choose another name"
        if target.is_dir() or path.endswith(os.sep):
            return "it is a directory. Name a file"
        if Path(path).exists() and not Path(path).is_file():
            return None  # a pipe or a device, which is written in place
        if not target.parent.is_dir():
            return "its directory does not exist"
        return None if os.access(target.parent, os.W_OK) else "its directory is read-only"
    except OSError as error:
        return error.strerror


def deliver(result: "spp.Result", options: argparse.Namespace) -> int:
    """Hand the result over in each form that was asked for. One that fails stops no other."""
    from exactspp.reports.data import result_json

    status = UNPROVED if result.status == spp.Status.UNDECIDED else PROVED
    saved_as = None

    @contextmanager
    def attempt() -> Iterator[None]:
        nonlocal status
        try:
            yield
        except spp.InputError as error:
            tell(str(error))
            status = BAD_INPUT

    with attempt():
        if options.certificate and result.certificate:
            result.certificate.save(options.certificate)
            saved_as = options.certificate
        elif options.certificate:
            tell(f"nothing is proved, so {options.certificate} was not written")
    if options.certificate and result.certificate and not saved_as:
        saved_as = _rescued(result.certificate)
    with attempt():
        show(result_json(result) if options.json else str(result))
    if options.report:
        from exactspp.reports.report import write

        is_kept = bool(saved_as)
        with attempt():
            write(result, options.report, saved_as)
            is_kept = True
        if result.certificate and not is_kept:
            _rescued(result.certificate)
    return status


def _rescued(certificate: "spp.Certificate") -> str | None:
    """Save a proof that would be lost under a new name, and say where it is."""
    for folder in (Path.cwd, tempfile.gettempdir, Path.home):
        with suppress(OSError, RuntimeError):  # the latter if there is no home
            descriptor, name = tempfile.mkstemp(".json", "exactspp-proof-", folder())
            os.close(descriptor)
            try:
                certificate.save(name)
            except spp.InputError:
                Path(name).unlink()
            else:
                tell(f"the certificate was saved as {name} instead")
                return name
    tell("the certificate could not be saved anywhere else either")
    return None
