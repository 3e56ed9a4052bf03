"""The commands, their arguments and their exit statuses."""

import argparse
from typing import NoReturn

import exactspp as spp

PROVED, UNPROVED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise spp.InputError(f"{message}. See `{self.prog} --help`.")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="exactspp",
        description="Find saddle points of algebraic formulas, and prove them exactly.",
        epilog="Exit status: 0 proved or accepted, 1 undecided or rejected, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"exactspp {spp.__version__}")
    commands = parser.add_subparsers(
        title="commands", dest="command", metavar="COMMAND", required=True
    )
    solve, verify, bounds, report, export = (
        commands.add_parser(name, help=job, description=job, allow_abbrev=False)
        for name, job in (
            ("solve", "Prove a saddle point, or that there is none."),
            ("verify", "Check a certificate, and say what it proves."),
            ("bounds", "Prove bounds on min-max, max-min and the value in mixed strategies."),
            ("report", "Check a certificate, and write a report on it."),
            ("export", "Check a certificate, and write it as a theorem for Coq."),
        )
    )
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
        help="reference follows Nie, Yang and Zhou, and says where it does not; default auto",
    )
    add("--solver", metavar="NAME", help="an SDP solver that CVXPY knows")
    bounds.add_argument(
        "--tolerance", metavar="T", default="1e-6", help="the width of each bracket; default 1e-6"
    )
    bounds.add_argument(
        "--only",
        choices=("minmax", "maxmin", "mixed"),
        help="seek this bracket alone; minmax gives the best worst case and its design",
    )
    for command in verify, report, export:
        command.add_argument("certificate", metavar="CERTIFICATE", help="the proof, in JSON")
    verify.add_argument("--problem", metavar="FILE", help="accept only a proof about this problem")
    report.add_argument("--output", metavar="OUT", required=True, help=formats)
    export.add_argument("--output", metavar="OUT", required=True, help="a file such as Proof.v")
    return parser
