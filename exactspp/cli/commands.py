"""Each command imports what it needs, so `verify` loads only the checker."""

import argparse
import os
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import exactspp as spp
from exactspp.checker.verdict import accept
from exactspp.checker.wording import acceptance
from exactspp.cli.arguments import BAD_INPUT, INTERRUPTED, PROVED, UNPROVED, parsed
from exactspp.cli.outputs import check_outputs, deliver
from exactspp.cli.signals import StopRequests
from exactspp.cli.terminal import StatusLine, show, tell, telling_warnings
from exactspp.storage.certificate import read_certificate

_THREAD_COUNTS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
_ONLY_THE_CERTIFICATE = (
    "The page's text was not checked, only the certificate inside it. Compare the page with this "
    "problem, claim and SHA-256."
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    # BLAS starts its threads when NumPy is imported, and our matrices are too small to use them.
    for name in _THREAD_COUNTS:
        os.environ.setdefault(name, "1")
    try:
        options = parsed(sys.argv[1:] if arguments is None else arguments)
        with StopRequests() as options.stop_requests:
            return _COMMANDS[options.command](options)
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except spp.InputError as error:
        tell(str(error))
        return BAD_INPUT


def _solve(options: argparse.Namespace) -> int:
    return _search(options, digits=options.digits, method=options.method, solver=options.solver)


def _bounds(options: argparse.Namespace) -> int:
    return _search(options, tolerance=options.tolerance, only=options.only)


def _certify(options: argparse.Namespace) -> int:
    given = {"x": options.x, "y": options.y, "radius": options.radius}
    return _search(options, **given, digits=options.digits, solver=options.solver)


def _search(options: argparse.Namespace, **settings: object) -> int:
    from exactspp.cli.worker import Job, loaded, supervised, unread

    start, seconds = time.monotonic(), options.time_limit
    with telling_warnings(), StatusLine(start) as line:
        line.tick(message="reading the problem")
        problem = loaded(options.file, options.labels, seconds)
    if problem is None:
        result, options.report = unread(seconds), None
    else:
        check_outputs(options.file, options.certificate, options.report)
        with StatusLine(start) as line:
            job = Job(options.command, problem, {**settings, "time_limit": seconds}, start)
            result = supervised(job, line, options.stop_requests)
    status = deliver(result, options)
    if options.stop_requests.times:
        raise KeyboardInterrupt
    return status


def _verify(options: argparse.Namespace) -> int:
    problem = None
    if options.problem is not None:
        with telling_warnings():
            problem = spp.load(options.problem, labels=options.labels)
    elif options.labels is not None:
        raise spp.InputError("--labels says how to read a table. Name one with --problem.")
    certificate, is_in_page = read_certificate(options.certificate)
    try:
        claim = accept(certificate.text, problem)
    except spp.InvalidCertificate as error:
        if not options.json:
            return _reject(error)
        from exactspp.reports.data import rejection_json

        show(rejection_json(str(error)))
        return UNPROVED
    if options.json:
        from exactspp.reports.data import claim_json

        show(claim_json(claim if problem is None else replace(claim, problem=problem), certificate))
    else:
        show(f"{acceptance(claim)}\n\nThe certificate's SHA-256 is {certificate.sha256}.")
    if is_in_page:
        (tell if options.json else show)(_ONLY_THE_CERTIFICATE)
    return PROVED


def _report(options: argparse.Namespace) -> int:
    check_outputs(options.certificate, None, options.output)
    return _convert(spp.write_report, options)


def _export(options: argparse.Namespace) -> int:
    return _convert(partial(spp.export, digits=options.digits), options)


def _convert(write: Callable[[str, str], None], options: argparse.Namespace) -> int:
    try:
        write(options.certificate, options.output)
    except spp.InvalidCertificate as error:
        return _reject(error)
    return PROVED


_COMMANDS = {
    "solve": _solve,
    "bounds": _bounds,
    "certify": _certify,
    "verify": _verify,
    "report": _report,
    "export": _export,
}


def _reject(error: Exception) -> int:
    show(f"Rejected: {error}")
    return UNPROVED
