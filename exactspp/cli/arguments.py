"""The commands, their arguments and their exit statuses."""

import argparse
import re
from collections.abc import Sequence
from typing import NoReturn

import exactspp as spp

PROVED, UNPROVED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

_POINTS = "--x", "--y"
_NEGATIVE = re.compile(r"-[0-9.]")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise spp.InputError(f"{message}. See `{self.prog} --help`.")


def parsed(arguments: Sequence[str]) -> argparse.Namespace:
    words: list[str] = []
    for word in arguments:
        if words and words[-1] in _POINTS and _NEGATIVE.match(word):
            words[-1] += f"={word}"  # argparse takes -1,2 for an option
        else:
            words.append(word)
    return _parser().parse_args(words)


def _point(text: str) -> list[str] | dict[str, str]:
    """Return the coordinates as text, in order or by name. Brackets around them are dropped."""
    inside = re.sub(r"\s*([=/])\s*", r"\1", text.strip().lstrip("([").rstrip("])").strip())
    parts = re.split(r"\s*,\s*|\s+", inside) if inside else []
    if not any("=" in part for part in parts):
        return parts
    named = {name: value for name, mark, value in (p.partition("=") for p in parts) if mark}
    if len(named) < len(parts):
        raise argparse.ArgumentTypeError("name each variable once, as in a=1,b=2, or name none")
    return named


def _parser() -> argparse.ArgumentParser:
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
    solve, bounds, certify, verify, report, export = (
        commands.add_parser(name, help=job, description=job, allow_abbrev=False)
        for name, job in (
            ("solve", "Prove a saddle point, or that there is none."),
            ("bounds", "Prove bounds on min-max, max-min and the value in mixed strategies."),
            ("certify", "Prove the saddle point next to a given point, or refute that point."),
            ("verify", "Check a certificate, and say what it proves."),
            ("report", "Check a certificate, and write a report on it."),
            ("export", "Check a certificate, and write it as a theorem for Coq."),
        )
    )
    formats = "a .md, .html or .tex file"
    for command in solve, bounds, certify:
        add = command.add_argument
        add(
            "file",
            metavar="FILE",
            help="a problem in TOML, a game in .csv, .xlsx, .txt or .nfg, or - for standard input",
        )
        add("--json", action="store_true", help="print the result as JSON")
        add("--certificate", metavar="OUT", help="save the proof to this file")
        add("--report", metavar="OUT", help=f"write a report to {formats}")
        add("--time-limit", metavar="SECONDS", type=float, default=300, help="default 300")
    for command in solve, bounds, certify, verify:
        command.add_argument(
            "--labels",
            choices=("both", "rows", "columns", "none"),
            help="what has labels in a table: rows in its first column, columns in its first row",
        )
    for command in solve, certify:
        add = command.add_argument
        add("--digits", metavar="N", type=int, default=20, help="significant digits; default 20")
        add("--solver", metavar="NAME", help="an SDP solver that CVXPY knows")
    for option, role in zip(_POINTS, ("minimiser", "maximiser"), strict=True):
        meaning = f"the {role}'s point, as 0.72,0.45 or as a=0.72,b=0.45"
        certify.add_argument(option, metavar="POINT", type=_point, default=[], help=meaning)
    certify.add_argument(
        "--radius",
        metavar="R",
        help="how far each proved coordinate may be from the given one; default 1%% of the sets",
    )
    certify.add_argument("--method", choices=("auto",), help=argparse.SUPPRESS)  # as for solve
    solve.add_argument(
        "--method",
        choices=("auto", "reference"),
        default="auto",
        help="reference follows Nie, Yang and Zhou, and says where it does not; default auto",
    )
    bounds.add_argument(
        "--tolerance", metavar="T", default="1e-6", help="the width of each bracket; default 1e-6"
    )
    bounds.add_argument(
        "--only",
        choices=("minmax", "maxmin", "mixed"),
        help="seek this bracket alone; minmax gives the best worst case and its design",
    )
    for command in verify, report, export:
        meaning = "the proof's JSON file, or an HTML report"
        command.add_argument("certificate", metavar="CERTIFICATE", help=meaning)
    verify.add_argument("--json", action="store_true", help="print the claim as JSON")
    verify.add_argument("--problem", metavar="FILE", help="accept only a proof about this problem")
    report.add_argument("--output", metavar="OUT", required=True, help=formats)
    export.add_argument("--output", metavar="OUT", required=True, help="a file such as Proof.v")
    meaning = "significant digits of each enclosure, at most 1000; default 20"
    export.add_argument("--digits", metavar="N", type=int, default=20, help=meaning)
    return parser
