"""The problem of a certificate."""

from dataclasses import replace
from itertools import accumulate, chain
from typing import Any

from exactspp.checker.derivation import derived
from exactspp.checker.errors import require
from exactspp.checker.reading.graph import graph_in
from exactspp.checker.reading.polynomials import PolynomialReader, Scope
from exactspp.checker.reading.values import each, fields, same
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.definitions import Definition, Operation
from exactspp.model.graph import variables_below
from exactspp.model.names import is_name, short_label
from exactspp.model.polynomials import ring, variables_of
from exactspp.model.statement import Side, Statement


def problem_in(data: Any, version: int) -> tuple[Statement, Scope]:
    """Return the problem, and the names that its proof may use."""
    stated = _fields(data, version)
    players = [_player_fields(stated[key], version) for key in ("minimize", "maximize")]
    require(stated["name"] is None or isinstance(stated["name"], str), "the name is not text")
    x, y = (each(_name, player["variables"]) for player in players)
    require(bool(x) or (version > 1 and bool(y)), "the minimiser has no variables")
    require(len(set(x + y)) == len(x + y), "a variable is declared twice")
    lists = [each(same, part.get("definitions", [])) for part in (*players, stated)]
    ends = list(accumulate(map(len, (x, y, *lists)), initial=0))
    require(ends[-1] <= limits.VARIABLES, f"there are over {limits.VARIABLES:,} variables")
    memory = Budget(limits.READ_BYTES, "the polynomials could take too much memory")
    scope = Scope(version, x + y, ends[-1] - ends[2], memory)
    reader = PolynomialReader(scope)
    definitions = tuple(_definition(reader, item) for item in chain(*lists))
    require(
        all(max(d.uses, default=-1) < i for i, d in enumerate(definitions, ends[2])),
        "a definition uses itself or a later one",
    )
    first, second = (
        Side(k, range(ends[k], ends[k + 1]), (), (), range(ends[k + 2], ends[k + 3]))
        for k in (0, 1)
    )
    nothing = ring(ends[-1]).constant(0)
    frame = Statement(
        short_label(stated["name"]), x + y, nothing, (first, second), definitions=definitions
    )
    if version >= 3:
        constraints = [player["constraints"] for player in players]
        graph = graph_in(reader, stated["nodes"], stated["objective"], constraints)
        problem = derived(frame, graph)
    else:
        first, second = (
            replace(
                side,
                equalities=reader.polys(player["equalities"]),
                inequalities=reader.polys(player["inequalities"]),
            )
            for side, player in zip(frame.sides, players, strict=True)
        )
        problem = replace(frame, polynomial=reader.poly(stated["objective"]), sides=(first, second))
    for side in problem.sides:
        _require_own(problem, side)
    return problem, scope


def _fields(data: Any, version: int) -> dict[str, Any]:
    keys = "name objective minimize maximize"
    if version >= 2:
        keys += " definitions"
    if version >= 3:
        keys += " nodes"
    return dict(zip(keys.split(), fields(data, keys), strict=True))


def _player_fields(data: Any, version: int) -> dict[str, Any]:
    keys = "variables constraints" if version >= 3 else "variables equalities inequalities"
    if version >= 2:
        keys += " definitions"
    return dict(zip(keys.split(), fields(data, keys), strict=True))


def _require_own(problem: Statement, side: Side) -> None:
    used = set[int]().union(*map(variables_of, side.constraints))
    used.update(*(problem.definitions[i - problem.size].uses for i in side.definitions))
    if problem.written:  # what cancels must be the player's own too
        used |= variables_below(problem.written.nodes, problem.written.operands(side.index))
    require(
        used <= {*side.variables, *side.definitions},
        "a constraint uses the other player's variables, or a definition not of its set",
    )
    require(
        bool(side.variables) or not (side.constraints or side.definitions),
        "there are constraints on no variables",
    )


def _definition(reader: PolynomialReader, data: Any) -> Definition:
    is_root = isinstance(data, dict) and data.get("operation") == "root"
    name, listed, *degree = fields(data, "operation arguments" + " degree" * is_root)
    require(name in list(Operation), "the operation of a definition is unknown")
    require(
        all(type(k) is int and 2 <= k <= limits.DEGREE for k in degree),
        f"the degree of a root is not a whole number from 2 to {limits.DEGREE}",
    )
    made = Definition(Operation(name), reader.polys(listed), *degree)
    require(len(made.arguments) == made.operation.arity, "wrong number of arguments")
    return made


def _name(data: Any) -> str:
    require(isinstance(data, str) and is_name(data), "expected a variable's name")
    return data
