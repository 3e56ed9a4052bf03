"""The files that a command writes, and the delivery of a result."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import exactspp as spp
from exactspp.cli.arguments import BAD_INPUT, PROVED, UNPROVED
from exactspp.cli.terminal import show, tell


def check_outputs(source: str, certificate: str | None, report: str | None) -> None:
    """Refuse now what could not be written later, so that no long search is lost to a typo."""
    if report is not None:
        from exactspp.reports.formats.renderers import renderer_for

        renderer_for(report)
    taken = {source: "the input file"}
    for path in (p for p in (certificate, report) if p is not None):
        if fault := _fault(path, taken):
            raise spp.InputError(f"{path or repr(path)}: cannot write the file: {fault}.")
        taken[path] = "the certificate's file"


def _fault(path: str, taken: dict[str, str]) -> str | None:
    try:
        target = Path(os.path.realpath(path))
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
    with attempt():
        show(result_json(result) if options.json else str(result))
    with attempt():
        if options.report:
            from exactspp.reports.report import write

            write(result, options.report, saved_as)
    return status
