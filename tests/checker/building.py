"""Certificates as plain JSON data, built without the package's own writer."""

import json
import re
from pathlib import Path

from exactspp import Certificate, verify

SAMPLES = Path(__file__).parent / "samples" / "v1"
NAMES = sorted(path.stem for path in SAMPLES.glob("*.json"))
NAMES_2 = sorted(f"v2/{path.stem}" for path in SAMPLES.with_name("v2").glob("*.json"))
NAMES_3 = sorted(f"v3/{path.stem}" for path in SAMPLES.with_name("v3").glob("*.json"))


def path_of(name):
    """A name without a folder is of version 1."""
    return (SAMPLES.parent if "/" in name else SAMPLES) / f"{name}.json"


def sample(name):
    return json.loads(path_of(name).read_text(encoding="utf-8"))


def check(document):
    return verify(Certificate(document if isinstance(document, str) else json.dumps(document)))


def changed(document, changes):
    """Return a copy with the values at paths such as "proof.pairs.0.point" replaced."""
    copy = sample(document) if isinstance(document, str) else json.loads(json.dumps(document))
    for path, value in changes.items():
        *keys, last = (int(key) if key.isdigit() else key for key in path.split("."))
        parent = copy
        for key in keys:
            parent = parent[key]
        parent[last] = value(parent[last]) if callable(value) else value
    return copy


def poly(text):
    """Spell a sum of terms such as "x^2 - 1/2*x*#1 + 3" as a certificate does."""
    table = {}
    for word in text.replace(" - ", " + -").split(" + "):
        sign, number, monomial = re.fullmatch(r"(-?)([0-9/]*)\*?(.*)", word).groups()
        table[monomial or "1"] = sign + (number or "1")
    return table["1"] if list(table) == ["1"] else table


def polys(texts):
    return [poly(text) for text in texts]


def player(variables="", *inequalities, equalities=()):
    return {
        "variables": variables.split(),
        "equalities": polys(equalities),
        "inequalities": polys(inequalities),
    }


def certificate(objective, minimize, maximize, claim, **proof):
    return {
        "format": "exactspp-certificate",
        "version": 1,
        "problem": {
            "name": None,
            "objective": poly(objective),
            "minimize": minimize,
            "maximize": maximize,
        },
        "claim": claim,
        "proof": proof,
    }


def constants(equations=(), box=()):
    return {"equations": polys(equations), "box": [list(interval) for interval in box]}


def block(factors, basis, *gram):
    return {"factors": factors, "basis": polys(basis), "gram": [polys(row) for row in gram]}


def times(scalar, *factors):
    return block(list(factors), ["1"], [scalar])


def identity(positive, *blocks, multipliers=()):
    return {"positive": positive, "blocks": list(blocks), "multipliers": polys(multipliers)}


def reply(*coordinates, landing=()):
    return {"coordinates": polys(coordinates), "landing": list(landing)}


def pair(point, for_x, for_y, definition=None):
    return {
        "constants": definition or constants(),
        "point": polys(point),
        "refutations": [for_x, for_y],
    }


def guarantee(against, level, replies, weights, refutation):
    return {
        "constants": constants(),
        "against": against,
        "level": level,
        "replies": replies,
        "weights": weights,
        "refutation": refutation,
    }


def empty(side, refutation):
    """Claim that the minimiser's set is empty."""
    return certificate("0", side, player(), "empty", player="x", refutation=refutation)


def define(operation, *arguments, **degree):
    return {"operation": operation, **degree, "arguments": polys(arguments)}


def root(radicand, degree=2):
    return define("root", radicand, degree=degree)


def valued(record, *values):
    """Return a pair or a reply with the values of the definitions."""
    return record | {"values": [value and poly(value) for value in values]}


def version_2(document, *, x=(), y=(), f=(), defined=None):
    """Add the definitions of X, Y and F. Values and proofs that are not given are null."""
    document = changed(document, {"version": 2})
    problem, proof = document["problem"], document["proof"]
    for part, listed in ((problem["minimize"], x), (problem["maximize"], y), (problem, f)):
        part["definitions"] = list(listed)
    if document["claim"] not in ("empty", "kkt"):
        proof["defined"] = [None] * len(f) if defined is None else defined
    replies = [r for g in proof.get("guarantees", []) for r in g["replies"]]
    for record in filter(None, [*proof.get("pairs", []), *replies, proof.get("reply")]):
        record.setdefault("values", [None] * (len(x) + len(y) + len(f)))
    return document


def version_3(document):
    """Return a document of version 1 or 2 as one of version 3."""
    if document["version"] == 1:
        document = version_2(document)
    document = changed(document, {"version": 3})
    problem, nodes = document["problem"], [{"terms": {"1": "0"}}]

    def node(table):
        nodes.append({"terms": table if isinstance(table, dict) else {"1": table}})
        return len(nodes) - 1

    for side in (problem["minimize"], problem["maximize"]):
        side["constraints"] = [[node(h), "=", 0] for h in side.pop("equalities")]
        side["constraints"] += [[node(g), ">=", 0] for g in side.pop("inequalities")]
    problem |= {"objective": node(problem["objective"]), "nodes": nodes}
    return document


def exclusion(objective, minimize, maximize, region, better=None):
    proof = {"constants": constants(), "region": region, "player": "x", "reply": better}
    return certificate(objective, minimize, maximize, "exclusion", **proof)


def cell(number, confinement, *replies, lines=(), rays=(), inward=None):
    ways = {"lines": polys(lines), "rays": polys(rays), "inward": inward and poly(inward)}
    return {"pair": number, "replies": [*map(valued, replies)], **ways, "confinement": confinement}


def split(wall, negative, nonnegative):
    return {"split": poly(wall), "negative": negative, "nonnegative": nonnegative}


def steps(*listed, then):
    return {"steps": list(listed), "then": then}


def nonnegative(text, by):
    return {"nonnegative": poly(text), "by": by}


def positive(text, by):
    return {"positive": poly(text), "by": by}


def pins(*groups):
    return {"pins": list(groups)}


def zero_sum(zeros, then, *blocks, multipliers=()):
    """Without blocks, the sum is the pair's own."""
    terms = {"blocks": list(blocks), "multipliers": polys(multipliers)} if blocks else None
    return {"sum": terms, "zeros": zeros, "then": then}


def complete(objective, minimize, maximize, pairs, covers, **definitions):
    document = certificate(objective, minimize, maximize, "saddle", pairs=pairs, covers=covers)
    return version_2(document, **definitions)
