"""The problem of a certificate."""

from itertools import accumulate, chain
from typing import Any

from exactspp.checker.errors import require
from exactspp.checker.reading.polynomials import PolynomialReader, Scope
from exactspp.checker.reading.values import each, fields, same, versioned
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.definitions import Definition, Operation
from exactspp.model.names import is_name, short_label
from exactspp.model.polynomials import variables_of
from exactspp.model.statement import Side, Statement


def problem_in(data: Any, version: int) -> tuple[Statement, Scope]:
    name, objective, *players, own = versioned(
        data, "name objective minimize maximize", "definitions", version
    )
    require(name is None or isinstance(name, str), "the name is not text")
    keys = "variables equalities inequalities"
    players = [versioned(player, keys, "definitions", version) for player in players]
    x, y = (each(_name, player[0]) for player in players)
    require(bool(x) or (version > 1 and bool(y)), "the minimiser has no variables")
    require(len(set(x + y)) == len(x + y), "a variable is declared twice")
    lists = [each(same, listed) for listed in (players[0][3], players[1][3], own)]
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

    def side(index: int) -> Side:
        variables, numbers = (range(ends[k], ends[k + 1]) for k in (index, index + 2))
        equalities, inequalities = map(reader.polys, players[index][1:3])
        made = Side(index, variables, equalities, inequalities, numbers)
        used = (definitions[i - ends[2]].uses for i in numbers)
        require(
            set().union(*map(variables_of, made.constraints), *used) <= {*variables, *numbers},
            "a constraint uses the other player's variables, or a definition not of its set",
        )
        require(
            bool(variables) or not (made.constraints or numbers),
            "there are constraints on no variables",
        )
        return made

    sides, polynomial = (side(0), side(1)), reader.poly(objective)
    return Statement(short_label(name), x + y, polynomial, sides, (), definitions), scope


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
