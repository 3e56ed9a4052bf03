"""The command line. Each command imports what it needs, so `verify` loads only the checker."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import NoReturn, TextIO

import exactspp as spp

_PROVED, _UNPROVED, _BAD_INPUT, _INTERRUPTED = 0, 1, 2, 130
_THREAD_COUNTS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    # BLAS starts its threads when NumPy is imported, and our matrices are too small to use them.
    for name in _THREAD_COUNTS:
        os.environ.setdefault(name, "1")
    try:
        options = _parser().parse_args(arguments)
        return options.run(options)
    except KeyboardInterrupt:
        _tell("interrupted")
        return _INTERRUPTED
    except spp.InputError as error:
        _tell(str(error))
        return _BAD_INPUT


def _solve(options: argparse.Namespace) -> int:
    problem = spp.load(options.file)
    _check_outputs(options.file, options.certificate, options.report)
    with _searching():
        result = spp.solve(
            problem,
            digits=options.digits,
            method=options.method,
            solver=options.solver,
            time_limit=options.time_limit,
        )
    return _deliver(result, options)


def _bounds(options: argparse.Namespace) -> int:
    problem = spp.load(options.file)
    _check_outputs(options.file, options.certificate, options.report)
    with _searching():
        result = spp.bounds(problem, tolerance=options.tolerance, time_limit=options.time_limit)
    return _deliver(result, options)


def _verify(options: argparse.Namespace) -> int:
    problem = None if options.problem is None else spp.load(options.problem)
    try:
        claim = spp.verify(options.certificate, problem)
    except spp.InvalidCertificate as error:
        return _reject(error)
    _show(f"{claim.problem}\n\nAccepted. {claim}")
    return _PROVED


def _report(options: argparse.Namespace) -> int:
    _check_outputs(options.certificate, None, options.output)
    try:
        spp.write_report(options.certificate, options.output)
    except spp.InvalidCertificate as error:
        return _reject(error)
    return _PROVED


def _reject(error: Exception) -> int:
    _show(f"Rejected: {error}")
    return _UNPROVED


def _check_outputs(source: str, certificate: str | None, report: str | None) -> None:
    """Refuse now what could not be written later, so that no long search is lost to a typo."""
    if report is not None:
        from exactspp.reports.formats import renderer_for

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


def _deliver(result: "spp.Result", options: argparse.Namespace) -> int:
    """Hand the result over in each form that was asked for. One that fails stops no other."""
    from exactspp.reports.data import result_json

    status = _UNPROVED if result.status == spp.Status.UNDECIDED else _PROVED
    saved_as = None

    @contextmanager
    def attempt() -> Iterator[None]:
        nonlocal status
        try:
            yield
        except spp.InputError as error:
            _tell(str(error))
            status = _BAD_INPUT

    with attempt():
        if options.certificate and result.certificate:
            result.certificate.save(options.certificate)
            saved_as = options.certificate
        elif options.certificate:
            _tell(f"nothing is proved, so {options.certificate} was not written")
    with attempt():
        _show(result_json(result) if options.json else str(result))
    with attempt():
        if options.report:
            from exactspp.reports.report import write

            write(result, options.report, saved_as)
    return status


def _show(text: str) -> None:
    try:
        _write(sys.stdout, f"{text}\n")
    except BrokenPipeError:
        pass  # the reader has seen enough, as `head` does
    except OSError as error:
        raise spp.InputError(f"cannot write to standard output: {error.strerror}") from None


def _tell(message: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, f"exactspp: {message}\n")


def _write(stream: TextIO | None, text: str) -> None:
    """Write what the stream's encoding can hold, and escapes for the rest."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes again at exit, and would print a second failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise


class _StatusLine(logging.Handler):
    """Shows each message in place of the one before."""

    _width = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.show(f"{record.relativeCreated / 1000:.0f} s: {record.getMessage()}")

    def clear(self) -> None:
        if self._width:
            self.show("")

    def show(self, line: str) -> None:
        columns = 80
        with suppress(OSError):
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or columns
        line = line[: columns - 1]  # a line that wraps cannot be overwritten
        with suppress(OSError):
            _write(sys.stderr, f"\r{' ' * self._width}\r{line}")
            self._width = len(line)


@contextmanager
def _searching() -> Iterator[None]:
    """Show progress on a terminal, and keep what SDP solvers print out of the result."""
    logger, line = logging.getLogger("exactspp"), _StatusLine()
    level = logger.level
    if sys.stderr is not None and sys.stderr.isatty():
        logger.addHandler(line)
        logger.setLevel(logging.INFO)
        line.show("searching")
    try:
        with redirect_stdout(io.StringIO()):
            yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(line)
        line.clear()


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise spp.InputError(f"{message}. See `{self.prog} --help`.")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="exactspp",
        description="Find saddle points of polynomials, and prove them exactly.",
        epilog="Exit status: 0 proved or accepted, 1 undecided or rejected, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"exactspp {spp.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    solve, verify, bounds, report = (
        commands.add_parser(name, help=job, description=job, allow_abbrev=False)
        for name, job in (
            ("solve", "Prove a saddle point, or that there is none."),
            ("verify", "Check a certificate, and say what it proves."),
            ("bounds", "Prove bounds on min-max, max-min and the value in mixed strategies."),
            ("report", "Check a certificate, and write a report on it."),
        )
    )
    for command, run in (solve, _solve), (verify, _verify), (bounds, _bounds), (report, _report):
        command.set_defaults(run=run)
    formats = "a .md, .html or .tex file"
    for command in solve, bounds:
        add = command.add_argument
        add("file", metavar="FILE", help="the problem, in TOML")
        add("--json", action="store_true", help="print the result as JSON")
        add("--certificate", metavar="OUT", help="save the proof to this file")
        add("--report", metavar="OUT", help=f"write a report to {formats}")
        add("--time-limit", metavar="SECONDS", type=float, default=300, help="default 300")
    add = solve.add_argument
    add("--digits", metavar="N", type=int, default=20, help="significant digits; default 20")
    add(
        "--method",
        choices=("auto", "reference"),
        default="auto",
        help="reference is the algorithm of Nie, Yang and Zhou; default auto",
    )
    add("--solver", metavar="NAME", help="an SDP solver that CVXPY knows")
    bounds.add_argument(
        "--tolerance", metavar="T", default="1e-6", help="the width of each bracket; default 1e-6"
    )
    for command in verify, report:
        command.add_argument("certificate", metavar="CERTIFICATE", help="the proof, in JSON")
    verify.add_argument("--problem", metavar="FILE", help="accept only a proof about this problem")
    report.add_argument("--output", metavar="OUT", required=True, help=formats)
    return parser
