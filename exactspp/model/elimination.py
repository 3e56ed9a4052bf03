"""Gaussian elimination in balls, for sparse systems."""

from collections.abc import Iterator, Mapping, Sequence

from flint import arb

from exactspp.model.costs import require_balls, spend_on_balls

_Row = dict[int, arb]


def solve(
    entries: Mapping[tuple[int, int], arb], right: Sequence[arb], bits: int
) -> list[arb] | None:
    """Return balls only if every matrix in the entries is regular. They then hold all solutions.

    Missing entries are zero. None proves nothing: a pivot held zero, or the matrix filled in.
    """
    count, right = len(right), list(right)
    rows: list[_Row] = [{} for _ in right]
    columns: dict[int, set[int]] = {j: set() for j in range(count)}  # the rows left that have j
    for (i, j), entry in entries.items():
        rows[i][j] = entry
        columns[j].add(i)
    pivots, products, kept = [], 0, len(entries)
    for j, busy in _order(columns):
        if (p := _pivot_row(j, columns[j], rows)) is None:
            return None
        busy.update(rows[p])
        for k in rows[p]:
            columns[k].remove(p)
        work = (len(columns[j]) + 1) * (len(rows[p]) + 1) + len(columns) // 100  # and the order
        if (products := products + work) > count**2:  # a dense solve is then no slower
            return None
        spend_on_balls(work, bits)
        pivots.append((j, p, pivot := rows[p].pop(j)))
        for i in columns.pop(j):
            ratio = rows[i].pop(j) / pivot
            right[i] -= ratio * right[p]
            kept += len(rows[p].keys() - rows[i].keys())
            require_balls(kept, bits)
            for k, entry in rows[p].items():
                rows[i][k] = rows[i].get(k, 0) - ratio * entry
                columns[k].add(i)
    found: _Row = {}
    for j, p, pivot in reversed(pivots):
        found[j] = (right[p] - sum(entry * found[k] for k, entry in rows[p].items())) / pivot
    return [found[j] for j in range(count)]


def _order(columns: Mapping[int, set[int]]) -> Iterator[tuple[int, set[int]]]:
    """Yield columns until the caller has removed them all, with a set of those to put off.

    Any order is sound. Short columns bring little fill, and taking them in rounds, far from each
    other, passes the width of a ball through few steps.
    """
    while columns:
        waiting, busy = sorted(columns, key=lambda j: len(columns[j])), set[int]()
        longest = 2 * len(columns[waiting[0]])
        for j in [j for j in waiting if len(columns[j]) <= longest]:
            if j not in busy:
                yield j, busy


def _pivot_row(column: int, candidates: set[int], rows: Sequence[_Row]) -> int | None:
    """Return a row whose entry excludes zero: a short one, in which that entry weighs the most."""
    usable = [i for i in sorted(candidates) if rows[i][column] > 0 or rows[i][column] < 0]
    longest = 8 * min((len(rows[i]) for i in usable), default=0)

    def weight(i: int) -> arb:
        return (rows[i][column].abs_lower() / sum(map(arb.abs_upper, rows[i].values()))).mid()

    return max((i for i in usable if len(rows[i]) <= longest), key=weight, default=None)
