"""One Positivstellensatz identity in words: in full where that is readable, else in outline."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby

from exactspp.algebra.monomials import degree_in
from exactspp.checker import proofs
from exactspp.checker.facts import Facts
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, rational, total
from exactspp.reports.formats.document import (
    Block,
    Display,
    Items,
    Paragraph,
    Text,
    counted,
    say,
    words,
)
from exactspp.reports.formats.formulas import (
    DOTS,
    Atom,
    Formula,
    Grid,
    Script,
    added,
    formula,
    point,
    width,
)
from exactspp.reports.notation import Notation

_MOST_SUMMANDS = 30
_MOST_PLAIN_DIGITS = 4
_WIDEST_INLINE = 26
_WIDEST_SQUARES = 260
_WIDEST_MATRIX = 72
_LARGEST_GRAM = 6


def inequality_name(notation: Notation, facts: Facts, number: int) -> Formula:
    """Strict inequalities are s₁, s₂, … and the others g₁, g₂, …"""
    strict = number in facts.strict
    place = sum((i in facts.strict) == strict for i in range(number + 1))
    return formula("{}_{}", notation.letter("sτω" if strict else "gγφ"), place)


def equality_name(notation: Notation, number: int) -> Formula:
    return formula("{}_{}", notation.letter("hηψ"), number + 1)


def is_shown(notation: Notation, identity: proofs.Identity) -> bool:
    count = len(identity.blocks) + sum(map(bool, identity.multipliers))
    return count <= _MOST_SUMMANDS * notation.room


def identity_blocks(notation: Notation, facts: Facts, identity: proofs.Identity) -> Iterator[Block]:
    """Yield the identity, and why it contradicts the facts."""

    def product(factors: Sequence[int]) -> Formula:
        row: Formula = ()
        for number, run in groupby(sorted(factors)):
            name, power = inequality_name(notation, facts, number), len(list(run))
            row += name if power == 1 else formula("{}^{}", name, power)
        return row

    own = replace(identity, multipliers=identity.multipliers[: len(facts.equalities)])
    has_zero = any(identity.multipliers[len(facts.equalities) :])
    zero = [notation.letter("zζξ")] * has_zero
    if is_shown(notation, identity):
        yield from _terms(notation, facts.constants, own, zero, product)
    else:
        yield from _outline(notation, own, [product(identity.positive) or formula("1"), *zero])
    if has_zero:
        yield say("Here {} is zero, as a combination of the equations of the constants.", *zero)


def _terms(
    notation: Notation,
    constants: Constants,
    identity: proofs.Identity,
    extra: list[Formula],
    product: Callable[[Sequence[int]], Formula],
) -> Iterator[Block]:
    sigma, free = notation.letter("σςρ"), notation.letter("pqπ")
    summands, where, numbers = list[Formula](), list[Text](), count(1)
    for factors, (number, blocks) in _collected(constants, identity).items():
        parts = [notation.polynomial(number)] if number else []
        for block in blocks:
            squares = _squares(notation, block)
            if squares and width(squares) <= _WIDEST_INLINE:
                parts += [squares] * (squares != formula("0"))
            else:
                parts.append(name := formula("{}_{}", sigma, next(numbers)))
                where.append(_named_squares(notation, name, block, squares))
        summands += [_times(added(parts), product(factors))] if parts else []
    for place, multiplier in enumerate(identity.multipliers):
        if multiplier:
            name = formula("{}_{}", free, place + 1)
            shown = notation.short(multiplier, _WIDEST_INLINE)
            summands.append(_times(shown or name, equality_name(notation, place)))
            where += [] if shown else [notation.definition(name, multiplier)]
    yield Display(formula("{} = 0" + ("," if where else "."), added(summands + extra)))
    if where:
        yield say("where")
        yield Items(where)


def _collected(
    constants: Constants, identity: proofs.Identity
) -> dict[tuple[int, ...], tuple[Poly, list[proofs.Block]]]:
    """Return for each product of inequalities the number and the squares in front of it."""
    one = constants.ring.constant(1)
    groups = {tuple(sorted(identity.positive)): (one, list[proofs.Block]())}
    for block in identity.blocks:
        number, others = groups.get(key := tuple(sorted(block.factors)), (0 * one, []))
        if len(block.basis) == 1 and block.basis[0].is_constant():
            groups[key] = number + block.gram[0][0] * block.basis[0] ** 2, others
        else:
            groups[key] = number, [*others, block]
    return groups


def _named_squares(
    notation: Notation, name: Formula, block: proofs.Block, squares: Formula | None
) -> Text:
    """A Gram matrix has shorter numbers than its squares, and so stands in for long ones."""
    is_plain = squares and all(n != DOTS and width((n,)) <= _MOST_PLAIN_DIGITS for n in squares)
    if not is_plain and (matrix := _gram(notation, name, block)):
        return matrix
    if squares:
        return words("${} = {}$", name, squares)
    size, degree = len(block.basis), max(degree_in(p, range(notation.first)) for p in block.basis)
    return words(
        "{} is a sum of squares of degree {}, with a positive definite ${} × {}$ Gram matrix",
        *(name, 2 * degree, size, size),
    )


def _times(coefficient: Formula, factors: Formula) -> Formula:
    if not factors:
        return coefficient
    if coefficient in (formula("1"), formula("-1")):
        return coefficient[:-1] + factors
    return (formula("({})", coefficient) if _is_sum(coefficient) else coefficient) + factors


def _is_sum(row: Formula) -> bool:
    depth = 0
    for node in row:
        atom = node.base if isinstance(node, Script) else node
        if isinstance(atom, Atom):
            depth += (atom.text == "(") - (atom.text == ")")
            if atom.kind == "infix" and depth == 0:
                return True
    return False


def _squares(notation: Notation, block: proofs.Block) -> Formula | None:
    """Return basisᵀ·gram·basis as weighted squares, by LDLᵀ, if these are short."""
    size = len(block.basis)
    if size > _LARGEST_GRAM * min(notation.room, 2):
        return None
    gram, summands = [list(row) for row in block.gram], []
    for k in range(size):
        pivot, ratios = gram[k][k], dict[int, Poly]()
        for i in (i for i in range(k + 1, size) if gram[i][k]):
            if not pivot.is_constant():
                return None
            ratios[i] = gram[i][k] / rational(pivot)
        for i, ratio in ratios.items():
            for j in range(k + 1, i + 1):
                gram[i][j] = gram[i][j] - ratio * gram[j][k]
        root = block.basis[k] + total(
            pivot.context(), (r * block.basis[i] for i, r in ratios.items())
        )
        square = () if root.is_constant() else _square(notation, root)
        weight = notation.short(
            pivot * root**2 if root.is_constant() else pivot, 3 * _WIDEST_INLINE * notation.room
        )
        if weight is None or square is None:
            return None
        summands.append(_times(weight, square))
    shown = added(summands)
    return shown if width(shown) <= _WIDEST_SQUARES * notation.room else None


def _square(notation: Notation, root: Poly) -> Formula | None:
    if len(root) == 1 and abs(root.leading_coefficient()) == 1:
        return notation.polynomial(root**2)
    shown = notation.short(root if root.leading_coefficient() > 0 else -root)
    return shown and formula("({})^2", shown)


def _gram(notation: Notation, name: Formula, block: proofs.Block) -> Text | None:
    places = range(len(block.basis))
    if not 1 < len(places) <= _LARGEST_GRAM:
        return None
    basis = [notation.short(p, _WIDEST_INLINE) for p in block.basis]
    lower = [[notation.short(entry, _WIDEST_MATRIX) for entry in row] for row in block.gram]
    grid = Grid(tuple(tuple(lower[max(i, j)][min(i, j)] or () for j in places) for i in places))
    if not (all(basis) and all(map(all, lower)) and width((grid,)) <= _WIDEST_MATRIX):
        return None
    vector = notation.letter("bmν")
    return words(
        "${} = {}^⊤ {} {}$ for ${} = {}$; the matrix is positive definite",
        *(name, vector, (grid,), vector, vector, point(p for p in basis if p)),
    )


def _outline(notation: Notation, identity: proofs.Identity, lead: list[Formula]) -> Iterator[Block]:
    sigma, factor = (formula("{}_k", notation.letter(c)) for c in ("σςρ", "GΓΦ"))
    free, zero = (formula("{}_j", notation.letter(c)) for c in ("pqπ", "hηψ"))
    used = sum(map(bool, identity.multipliers))
    summands = list(lead)
    summands += [formula("∑_k {}{}", sigma, factor)] if identity.blocks else []
    summands += [formula("∑_j {}{}", free, zero)] if used else []
    yield Display(formula("{} = 0.", added(summands)))
    text: Text = []
    if identity.blocks:
        size = max(len(block.basis) for block in identity.blocks)
        most = max(len(block.factors) for block in identity.blocks)
        text += words(
            "The sum over $k$ has {}. Each {} is 1 or a product of at most {}, and each {} is ",
            *(counted(len(identity.blocks), "term"), factor),
            *(counted(most, "inequality", "inequalities"), sigma),
        )
        text += words(
            "a sum of squares with a positive definite Gram matrix of size at most {}.", size
        )
    if used:
        text += words(
            "{}The sum over $j$ has {}, and each {} is a polynomial.",
            *(" " if text else "", counted(used, "term"), free),
        )
    yield Paragraph(text)
