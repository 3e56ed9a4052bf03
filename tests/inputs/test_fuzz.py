"""Every parser on seeded random input: what is written is read back, and damage is refused.

For a longer run: `python tests/inputs/test_fuzz.py SECONDS [FIRST_SEED]`.
"""

import base64
import csv
import io
import logging
import random
import sys
import tempfile
import time
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import count
from pathlib import Path

import pytest

import exactspp as spp
from exactspp.cli.arguments import parsed
from exactspp.inputs.files import read_toml
from exactspp.inputs.games.gambit import read_nfg
from exactspp.inputs.games.spreadsheet import read_csv
from exactspp.inputs.numbers import to_rational
from exactspp.inputs.points import read_pair
from exactspp.inputs.writing import problem_text
from exactspp.model.names import is_name
from exactspp.model.polynomials import fraction
from exactspp.storage.certificate import LINK_PREFIX
from exactspp.storage.text import read_text

SAMPLES = sorted((Path(__file__).parents[1] / "checker" / "samples").glob("*/*.json"))
CERTIFICATES = [path.read_text(encoding="utf-8") for path in SAMPLES if path.stat().st_size < 2_500]
PLANE = spp.Problem("a*b", spp.space(["a", "b"]))
SPLINTERS = [
    *"\"'\\,;|\t\n\r .-+−/*^%$()[]{}=<#_019eEx²٣½µ\0\x1b\x85\u00a0\u0301\u2028\ufeff\ud800",
    *("1e99999", "e-9999999999", "9" * 5_000, "/0", "^200", "^-", "sep=", "sqrt(", "max(", "null"),
    *("NaN", "Total", '"""', "\n\n", ",,", "1,234", "1.234", " 1/2", "\\u0000", "[[", "true"),
]
LABELS = [
    "Rock",
    "Go left",
    'say "hi"',
    "a,b",
    "a;b",
    "é",
    "石",
    "x\ny",
    "C:\\",
    "+",
    "2nd",
    "Rock",
]
VARIABLES = [
    "x",
    "y1",
    "e1",
    "max",
    "sqrt",
    "µ",
    "x_{1}",
    "x[1]",
    "x_1",
    "\\alpha",
    "x'",
    "X[0, 1]",
]


def damaged(rng, text):
    for _ in range(rng.choice([1, 1, 2, 5])):
        start, other = rng.randint(0, len(text)), rng.randint(0, len(text))
        patch = rng.choice([rng.choice(SPLINTERS)] * 3 + ["", text[other : other + 12]])
        text = text[:start] + patch + text[start + rng.choice([0, 0, 1, 1, 3, 20]) :]
    return text


def attempt(read, text, refusal=spp.InputError):
    """Return what is read, or None after a refusal that is fit for a terminal."""
    try:
        return read(text)
    except refusal as error:
        assert str(error).isprintable() and len(str(error)) < 1_000, ascii(str(error))
        return None


def formula(rng, names, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice([*names, *names, "0", "2", "0.25", "(1/3)", "1e-12"])
    a, b = (formula(rng, names, depth - 1) for _ in range(2))
    power = rng.choice(["2", "3", "-1", "(1/2)", "(2/3)", "0"])
    return rng.choice(
        [
            *(f"{a} + {b}", f"{a} - ({b})", f"({a})*({b})", f"({a})/({b})", f"({a})^{power}"),
            *(f"Abs({a})", f"Sqrt({a})", f"Max({a}, {b})", f"Min({b}, 1, {a})"),
        ]
    )


def random_problem(rng):
    names = rng.sample(VARIABLES, 4)

    def domain(own):
        rules = [
            f"{formula(rng, own, 2)} {rng.choice(['<=', '>=', '=='])} {formula(rng, own, 1)}"
            for _ in range(rng.randrange(3))
        ]
        return rng.choice([spp.space, spp.simplex, spp.ball, spp.box])(own) & spp.Domain(own, rules)

    while True:
        with suppress(spp.InputError):  # such as a division by zero
            players = domain(names[:2]), domain(names[2:])
            return spp.Problem(formula(rng, names, 3), *players, name=rng.choice([None, *LABELS]))


def random_game(rng):
    height, width = rng.randint(2, 4), rng.randint(2, 4)
    sizes = [Decimal(rng.randint(-(10**k), 10**k)) / rng.choice([1, 100]) for k in (1, 1, 3, 7)]
    payoffs = [[rng.choice(sizes) + i * j for j in range(width)] for i in range(height)]
    return payoffs, rng.choices(LABELS, k=height), rng.choices(LABELS, k=width)


def require_sound(game):
    if game is not None and (problem := attempt(type(game).statement, game)):
        assert all(map(is_name, problem.names)) and len(set(problem.names)) == problem.size
        assert len({len(row) for row in game.payoffs}) == 1


def exact(game):
    return [list(map(fraction, row)) for row in game.payoffs]


def fuzz_numbers(rng):
    text = damaged(rng, rng.choice(["-12.5e-3", "7/8", ".5", "100"]))
    if (value := attempt(to_rational, text)) is not None and value.height_bits() < 1_000:
        parts = "".join(text.replace("−", "-").split()).split("/")
        above, below = (Fraction(Decimal(part)) for part in [*parts, "1"][:2])
        assert fraction(value) == above / below


def fuzz_formulas(rng):
    names = rng.sample(VARIABLES, 3)
    text = damaged(rng, f"{formula(rng, names, 3)} <= {formula(rng, names, 1)}")
    attempt(lambda source: spp.Domain(names, source), text)
    if domain := attempt(spp.space, name := damaged(rng, names[0])):
        problem = spp.Problem(name, domain)  # what can be declared can be used
        assert is_name(problem.names[0]) and problem == spp.Problem(problem.names[0], domain)


def fuzz_problem_files(rng):
    problem = random_problem(rng)
    again = read_toml(text := problem_text(problem), "a.toml")
    assert (again, again.name, again.labels) == (problem, problem.name, problem.labels)
    for _ in range(5):
        attempt(lambda source: read_toml(source, "a.toml"), damaged(rng, text))


def fuzz_csv(rng):
    payoffs, rows, columns = random_game(rng)
    rows, columns = rng.choice([rows, []]), rng.choice([columns, []])
    delimiter, marks = rng.choice(",;\t"), str.maketrans(",.", rng.choice([",.", ".,", " ,"]))
    # Where no number settles what 1,234 is, the delimiter's usual decimal mark does.
    is_unusual = delimiter + ".".translate(marks) in (";.", ",,")
    style = rng.choice(["f", ",.2f" if is_unusual else ",f", ".2f", "e"])
    table = [[format(value, style).translate(marks) for value in row] for row in payoffs]
    table = [[*rows[i : i + 1], *row] for i, row in enumerate(table)]
    corner = rng.choice([[""], ["Me"], []]) if rows else []
    table = [["A title"]] * rng.randrange(2) + [corner + columns] * bool(columns) + table
    left, right, stream = [""] * rng.randrange(2), [""] * rng.randrange(2), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\n\n"])
    writer = csv.writer(stream, delimiter=delimiter, quoting=quoting, lineterminator=ending)
    writer.writerows(left + row + right for row in table)
    try:
        game = read_csv(text := stream.getvalue())
    except spp.InputError as error:
        assert " can " in str(error), text  # only an ambiguity excuses it
    else:
        assert (exact(game), game.rows, game.columns) == (payoffs, rows, columns), text
    for _ in range(5):
        require_sound(attempt(read_csv, damaged(rng, text)))


def fuzz_nfg(rng):
    def texts(labels):
        escaped = (label.replace("\\", "\\\\").replace('"', '\\"') for label in labels)
        return "{ " + " ".join(f'"{label}"' for label in escaped) + " }"

    payoffs, rows, columns = random_game(rng)
    cells = [value for column in zip(*payoffs, strict=True) for value in column]
    pairs = [f"{value}{rng.choice([' ', ',', ', '])}{Fraction(5 - value)}" for value in cells]
    order = rng.sample(range(len(pairs)), len(pairs))
    outcomes = " ".join(f'{{ "" {pairs[k]} }}' for k in order)
    numbers = " ".join(str(order.index(k) + 1) for k in range(len(pairs)))
    body = rng.choice([" ".join(pairs), f"{{ {outcomes} }}\n{numbers}"])
    text = f'NFG 1 R "t" {{ "a" "b" }} {{ {texts(rows)} {texts(columns)} }}\n{body}'
    game = read_nfg(text)
    assert (exact(game), game.rows, game.columns) == (payoffs, rows, columns), text
    for _ in range(5):
        require_sound(attempt(read_nfg, damaged(rng, text)))


def fuzz_decoding(rng):
    text = ",".join(rng.choices(LABELS, k=3)) + "\n1,2,3\n"
    encoding = rng.choice(["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
    data = (rng.choice(["", "\ufeff"]) + text.replace("\n", rng.choice(["\r", "\r\n"]))).encode(
        encoding
    )
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "a.csv").write_bytes(data)
        assert read_text(path, 1_000) == text
        cut = rng.randrange(len(data))
        path.write_bytes(data[:cut] + rng.randbytes(rng.randrange(4)) + data[cut + 1 :])
        attempt(spp.load, path)


def fuzz_certificates(rng):
    text = damaged(rng, rng.choice(CERTIFICATES))
    attempt(lambda source: spp.verify(spp.Certificate(source)), text, spp.InvalidCertificate)


def fuzz_pages(rng):
    text = rng.choice(CERTIFICATES)
    page = f'<!DOCTYPE html><a href="{LINK_PREFIX}{base64.b64encode(text.encode()).decode()}">'
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "a.html").write_text(page)
        assert spp.Certificate.load(path).text == text
        path.write_bytes(damaged(rng, page).encode(errors="surrogatepass"))
        attempt(spp.verify, path, (spp.InputError, spp.InvalidCertificate))


def fuzz_points(rng):
    def read(text):
        return read_pair(PLANE, PLANE.names, parsed(["certify", "f", f"--x={text}"]).x, ())

    a, b = (Fraction(rng.randint(-99, 99), rng.choice([1, 3, 10])) for _ in range(2))
    text = rng.choice(["{0},{1}", "({0}, {1})", "[{0} {1}]", "b = {1}, a={0}"]).format(a, b)
    assert list(map(fraction, read(text))) == [a, b]
    attempt(read, damaged(rng, text))


ROUNDS = {
    fuzz_numbers: 3_000,
    fuzz_formulas: 500,
    fuzz_problem_files: 40,
    fuzz_csv: 200,
    fuzz_nfg: 200,
    fuzz_decoding: 150,
    fuzz_certificates: 300,
    fuzz_pages: 100,
    fuzz_points: 200,
}


@pytest.mark.parametrize("fuzz", ROUNDS)
def test_a_seeded_run(fuzz):
    for seed in range(ROUNDS[fuzz]):
        fuzz(random.Random(seed))


if __name__ == "__main__":
    logging.disable()
    seconds, first = map(int, [*sys.argv[1:], "0"][:2])
    for fuzz in ROUNDS:
        end = time.monotonic() + seconds / len(ROUNDS)
        for seed in count(first):
            if (start := time.monotonic()) > end:
                break
            try:
                fuzz(random.Random(seed))
                assert time.monotonic() < start + 5, "slow"
            except Exception as error:
                print(f"{fuzz.__name__}, seed {seed}: {error!r:.300}")
        print(f"{fuzz.__name__}: {seed - first:,} rounds")
