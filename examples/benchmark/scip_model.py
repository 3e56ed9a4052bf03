"""Polynomials and sets, written for SCIP in floating point."""

import math
from collections.abc import Sequence

import pyscipopt
import sympy

import exactspp as spp

Terms = list[tuple[float, list[tuple[int, int]]]]  # a coefficient, and each (variable, power)
Rules = list[tuple[str, Terms]]  # "==" or ">=", and the side that is compared with zero


def terms(polynomial: sympy.Expr, variables: Sequence[sympy.Symbol]) -> Terms:
    """Return the terms of an expanded polynomial, with the variables by position."""
    # sympy.Poly is dense and recursive, so it cannot hold a thousand variables.
    position = {v: i for i, v in enumerate(variables)}
    found = []
    for term in sympy.Add.make_args(polynomial):
        coefficient, factors = term.as_coeff_mul()
        powers = (factor.as_base_exp() for factor in factors)
        found.append((float(coefficient), sorted((position[v], int(p)) for v, p in powers)))
    return found


def rules(domain: spp.Domain) -> Rules:
    variables = domain.variables
    return [(c.rel_op, terms(c.lhs, variables)) for c in domain.constraints]


def expression(polynomial: Terms, values: Sequence[pyscipopt.Variable | float]) -> pyscipopt.Expr:
    return pyscipopt.quicksum(
        math.prod((values[i] ** p for i, p in powers), start=coefficient)
        for coefficient, powers in polynomial
    )


def constrain(model: pyscipopt.Model, domain: Rules, point: Sequence[pyscipopt.Variable]) -> None:
    for relation, polynomial in domain:
        side = expression(polynomial, point)
        model.addCons(side == 0 if relation == "==" else side >= 0)
