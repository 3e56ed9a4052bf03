"""One Positivstellensatz identity in words: in full where that is readable, else in outline."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby

from exactspp.algebra.monomials import degree_in
from exactspp.checker import proofs
from exactspp.checker.facts import Facts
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

_MOST_SUMMANDS = 20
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


def is_shown(identity: proofs.Identity) -> bool:
    return len(identity.blocks) + sum(map(bool, identity.multipliers)) <= _MOST_SUMMANDS


def identity_blocks(notation: Notation, facts: Facts, identity: proofs.Identity) -> Iterator[Block]:
    """Yield the identity, and why it contradicts the facts."""

    def product(factors: Sequence[int]) -> Formula:
        row: Formula = ()
        for number, run in groupby(sorted(factors)):
            name, power = inequality_name(notation, facts, number), len(list(run))
            row += name if power == 1 else formula("{}^{}", name, power)
        return row

    lead = product(identity.positive) or formula("1")
    own = replace(identity, multipliers=identity.multipliers[: len(facts.equalities)])
    if not any(identity.multipliers[len(facts.equalities) :]):
        yield from _terms(notation, own, lead, product, is_shown(identity))
        return
    zero = formula("{}", notation.letter("zζξ"))
    yield from _terms(notation, own, added([lead, zero]), product, is_shown(identity))
    yield say(
        "Here {} is a combination of the equations of the constants, and so it is zero.", zero
    )


def _terms(
    notation: Notation,
    identity: proofs.Identity,
    lead: Formula,
    product: Callable[[Sequence[int]], Formula],
    in_full: bool,
) -> Iterator[Block]:
    sigma, free = notation.letter("σςρ"), notation.letter("pqπ")
    if not in_full:
        yield from _outline(notation, identity, lead)
        return
    summands, where, numbers = [lead], list[Text](), count(1)
    for block in identity.blocks:
        squares, factors = _squares(notation, block), product(block.factors)
        if squares == formula("0"):
            continue
        if squares and width(squares) <= _WIDEST_INLINE:
            summands.append(_times(squares, factors))
        else:
            name = formula("{}_{}", sigma, next(numbers))
            summands.append(name + factors)
            where.append(
                words("${} = {}$", name, squares) if squares else _gram(notation, name, block)
            )
    for number, multiplier in enumerate(identity.multipliers):
        if multiplier:
            name = formula("{}_{}", free, number + 1)
            shown = notation.short(multiplier, _WIDEST_INLINE)
            summands.append(_times(shown or name, equality_name(notation, number)))
            where += [] if shown else [notation.definition(name, multiplier)]
    yield Display(formula("{} = 0" + ("," if where else "."), added(summands)))
    if where:
        yield say("where")
        yield Items(where)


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
    if size > _LARGEST_GRAM:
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
            pivot * root**2 if root.is_constant() else pivot, 3 * _WIDEST_INLINE
        )
        if weight is None or square is None:
            return None
        summands.append(_times(weight, square))
    shown = added(summands)
    return shown if width(shown) <= _WIDEST_SQUARES else None


def _square(notation: Notation, root: Poly) -> Formula | None:
    if len(root) == 1 and abs(root.leading_coefficient()) == 1:
        return notation.polynomial(root**2)
    shown = notation.short(root if root.leading_coefficient() > 0 else -root)
    return shown and formula("({})^2", shown)


def _gram(notation: Notation, name: Formula, block: proofs.Block) -> Text:
    size = len(block.basis)
    basis = [notation.short(p, _WIDEST_INLINE) for p in block.basis[: _LARGEST_GRAM + 1]]
    if size <= _LARGEST_GRAM and all(basis):
        lower = [[notation.short(entry, _WIDEST_MATRIX) for entry in row] for row in block.gram]
        places = range(size)
        grid = Grid(tuple(tuple(lower[max(i, j)][min(i, j)] or () for j in places) for i in places))
        if all(map(all, lower)) and width((grid,)) <= _WIDEST_MATRIX:
            vector = notation.letter("bmν")
            return words(
                "${} = {}^⊤ {} {}$ for ${} = {}$; the matrix is positive definite",
                *(name, vector, (grid,), vector, vector, point(p for p in basis if p)),
            )
    degree = 2 * max(degree_in(p, range(notation.first)) for p in block.basis)
    if size == 1 and degree == 0:
        return words("{} is a positive number, too long to show", name)
    return words(
        "{} is a sum of squares of degree {}, with a positive definite ${} × {}$ Gram matrix",
        *(name, degree, size, size),
    )


def _outline(notation: Notation, identity: proofs.Identity, lead: Formula) -> Iterator[Block]:
    sigma, factor = (formula("{}_k", notation.letter(c)) for c in ("σςρ", "GΓΦ"))
    free, zero = (formula("{}_j", notation.letter(c)) for c in ("pqπ", "hηψ"))
    used = sum(map(bool, identity.multipliers))
    summands = [lead]
    summands += [formula("∑_k {}{}", sigma, factor)] if identity.blocks else []
    summands += [formula("∑_j {}{}", free, zero)] if used else []
    yield Display(formula("{} = 0.", added(summands)))
    text = words("It is too long to show.")
    if identity.blocks:
        size = max(len(block.basis) for block in identity.blocks)
        most = max(len(block.factors) for block in identity.blocks)
        text += words(
            " The sum over $k$ has {}. Each {} is 1 or a product of at most {}, and each {} is ",
            *(counted(len(identity.blocks), "term"), factor),
            *(counted(most, "inequality", "inequalities"), sigma),
        )
        text += words(
            "a sum of squares with a positive definite Gram matrix of size at most {}.", size
        )
    if used:
        text += words(
            " The sum over $j$ has {}, with any polynomials {}.", counted(used, "term"), free
        )
    yield Paragraph(text)
