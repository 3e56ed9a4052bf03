"""Measure exactspp, alone or beside an exchange method on SCIP and beside Z3.

Tables go to standard output as Markdown. The exit status is 1 if two methods contradict each other,
and otherwise 2 if an option, a folder or a file is bad.
"""

import argparse
import math
import re
import shutil
import sys
from pathlib import Path

import completeness
import folder
import growth
import methods
import paper
import sample
import second_check

import exactspp as spp


def main() -> int:
    parser = _parser()
    given = parser.parse_args()
    if given.command == "folder":
        try:
            files = folder.problem_files(given.directory, given.only)
        except spp.InputError as error:
            parser.error(str(error))
        return folder.compare(files, given.limit)
    if given.command == "completeness":
        completeness.compare(range(given.seed, given.seed + given.count), given.small)
        return 0
    if given.command == "coq":
        if not shutil.which("coqc"):
            parser.error("coqc is not installed. See docs/coq.md.")
        return int(second_check.measure(given.only) > 0)
    if missing := [method for method in given.methods if methods.is_missing(method)]:
        parser.error(
            f"not installed: {', '.join(missing)}. {methods.HOW_TO_INSTALL}, "
            "or leave the peers out with --methods auto."
        )
    limits = {
        method: given.time_limit if method in methods.OWN else given.peer_time_limit
        for method in given.methods
    }
    if given.command == "paper":
        return int(paper.compare(limits, given.only) > 0)
    if given.command == "random":
        return int(sample.survey(limits, range(given.seed, given.seed + given.count)) > 0)
    growth.climb(limits, given.only, given.steps)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python examples/benchmark", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    everything = [*methods.OWN, *methods.PEERS]

    def command(
        name: str, summary: str, chosen: list[str], offered: list[str], limit: float
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name, help=summary, formatter_class=argparse.ArgumentDefaultsHelpFormatter
        )
        sub.add_argument("--methods", nargs="+", choices=offered, default=chosen, help="to run")
        sub.add_argument(
            "--time-limit", type=seconds, default=limit, help="a problem, for auto and reference"
        )
        if offered is everything:
            sub.add_argument(
                "--peer-time-limit", type=seconds, default=30, help="a problem, for scip and z3"
            )
        return sub

    sub = command("paper", paper.__doc__, everything, everything, 300)
    sub.add_argument("--only", nargs="+", choices=paper.FILES, default=[*paper.FILES])
    sub = command("random", sample.__doc__, ["auto", "scip"], everything, 60)
    sub.add_argument("--count", type=count, default=200, help="how many problems")
    sub.add_argument("--seed", type=int, default=0, help="the seed of the first")
    sub = command("growth", growth.__doc__, ["auto"], [*methods.OWN], 60)
    sub.add_argument("--only", nargs="+", choices=growth.FAMILIES, default=[*growth.FAMILIES])
    sub.add_argument("--steps", type=count, help="at most this many sizes of each family")
    sub = commands.add_parser("completeness", help=completeness.__doc__)
    sub.add_argument("--count", type=count, default=96, help="how many random problems")
    sub.add_argument("--seed", type=int, default=0, help="the seed of the first")
    sub.add_argument("--small", action="store_true", help="leave out the larger families")
    sub = commands.add_parser("coq", help=second_check.__doc__)
    sub.add_argument("--only", nargs="+", choices=paper.FILES, default=[*paper.FILES])
    sub = commands.add_parser("folder", help=folder.__doc__)
    sub.add_argument("directory", type=Path, metavar="DIRECTORY", help="holds the .toml files")
    sub.add_argument(
        "--only",
        type=pattern,
        default="",
        metavar="REGEX",
        help="searched for in each file's name, without .toml",
    )
    sub.add_argument(
        "--limit",
        type=seconds,
        default=60,
        metavar="SECONDS",
        help="a problem, for each method (default: %(default)s)",
    )
    return parser


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("it must be positive and finite")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"it is no regular expression: {error}") from None


if __name__ == "__main__":
    sys.exit(main())
