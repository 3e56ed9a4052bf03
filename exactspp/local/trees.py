"""The least point of a grid, by dynamic programming, if the terms link the variables as a tree.

A chain is the common case. The work is linear in its length, and no barrier stops it.
"""

from collections import defaultdict

import numpy as np

from exactspp.kkt.floats import Polys
from exactspp.model import deadline

_Links = dict[int, dict[int, np.ndarray]]  # the coefficients of two variables' shared terms


def approx_tree_minimiser(loss: Polys, grid: np.ndarray) -> np.ndarray | None:
    """Return the best point for the one polynomial in `loss`, or None if it forms no tree.

    Column i of the grid holds evenly spaced values of variable i.
    """
    degree, size = loss.monomials.degree, loss.monomials.size
    powers = np.polynomial.polynomial.polyvander(grid.T, degree)
    costs = np.zeros(grid.T.shape)
    links: _Links = {i: defaultdict(lambda: np.zeros((degree + 1,) * 2)) for i in range(size)}
    for monomial, weight in next(loss.rows()):
        used = sorted(set(monomial))
        if len(used) > 2:
            return None
        if len(used) == 1:
            costs[used[0]] += weight * powers[used[0], :, len(monomial)]
        for i, j in (used, used[::-1]) if len(used) == 2 else ():
            links[i][j][monomial.count(i), monomial.count(j)] += weight
    if (edges := _leaves_first(links)) is None:
        return None
    choices = {}
    for leaf, parent in edges:
        deadline.check()
        shares = links[parent][leaf] @ powers[leaf].T  # of each power of the parent
        shares[0] += costs[leaf]
        choices[leaf], least = _least(np.ascontiguousarray(powers[parent]) @ shares)
        costs[parent] += least
    chosen = _least(costs)[0]  # which is right for the roots
    for leaf, parent in reversed(edges):
        chosen[leaf] = choices[leaf][chosen[parent]]
    return grid[chosen, np.arange(size)]


def _leaves_first(links: _Links) -> list[tuple[int, int]] | None:
    """Return each variable but the roots with its parent, or None if there is a cycle."""
    left, edges = {i: set(near) for i, near in links.items()}, []
    leaves = [i for i, near in left.items() if len(near) == 1]
    for leaf in leaves:
        if left[leaf]:
            edges.append((leaf, parent := left[leaf].pop()))
            left[parent].remove(leaf)
            leaves += [parent] * (len(left[parent]) == 1)
    return None if any(left.values()) else edges


def _least(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where each row is least, and its minimum along a parabola through the neighbours."""
    rows, places = np.arange(len(table)), table.argmin(axis=1)
    inner = places.clip(1, table.shape[1] - 2)
    before, middle, after = (table[rows, inner + k] for k in (-1, 0, 1))
    dip = (after - before) ** 2 / (8 * (before - 2 * middle + after).clip(1e-300))
    return places, np.where(inner == places, middle - dip, table[rows, places])
