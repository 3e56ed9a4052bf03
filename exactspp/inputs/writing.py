"""A problem as a TOML file. Its text is read again before it is trusted."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from flint import fmpq

from exactspp.inputs import sides
from exactspp.inputs.assembly import unseen
from exactspp.inputs.files import MOST_FILE_BYTES, read_toml
from exactspp.inputs.messages import at
from exactspp.model.definitions import Definition, Operation
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import Monomial, Poly, embed, fingerprint, terms
from exactspp.model.statement import Side, Statement

_WIDTH = 96
_PLACES = 9  # of a decimal; a number that needs more is written as a fraction
_MOST_PEELED = 1_000_000  # terms that are touched in taking the squares out of F


def problem_text(problem: Statement) -> str:
    """Return TOML that is read as an equal problem, or raise `InputError`."""
    if problem.squared:
        try:
            return _confirmed(problem, problem.squared)
        except LimitError:
            pass  # the squares are only a hint
    return _confirmed(problem, ())


def _confirmed(problem: Statement, squared: Sequence[Poly]) -> str:
    with at("the problem cannot be written as a file"):
        text = _Writer(problem).document(squared)
        _require_length(len(text.encode()))
        if read_toml(text, "its text") != problem:
            raise InputError("its text would be read as another problem. Pickle it instead.")
    return text


class _Writer:
    def __init__(self, problem: Statement) -> None:
        self._problem, self._texts, self._length = problem, list(problem.names), 0
        for definition in problem.definitions:
            self._texts.append(self._definition(definition))
            self._length = 0  # it is counted where it is used

    def document(self, squared: Sequence[Poly]) -> str:
        problem = self._problem
        lines = [] if problem.name is None else [f"name = {_string(problem.name)}"]
        squares, rest = _peeled(problem.polynomial, squared)
        squares = [(weight, base) for weight, base in squares if weight or len(base) > 1]
        if not all(weight for weight, _ in squares):
            lines.append("# A square with the factor 0 is a hint to the prover.")
        words = [_term(weight, [f"({self._sum(base)})^2"]) for weight, base in squares]
        words += self._terms(rest)
        words += self._hidden([problem.polynomial], problem.objective_definitions)
        lines.append(f"objective = {_formula(words)}")
        for side in problem.sides:
            lines += self._player(side) if side.variables else []
        return "\n".join(lines) + "\n"

    def _player(self, side: Side) -> list[str]:
        own = slice(side.variables.start, side.variables.stop)
        lines = ["", ("[minimize]", "[maximize]")[side.index]]
        lines.append(_list("variables", self._problem.names[own]))
        if any(labels := self._problem.labels[own]):
            lines.append(_list("labels", labels))
        hidden = self._hidden(side.constraints, side.definitions)
        name, equalities, inequalities = (None, 0, 0) if hidden else self._named_set(side)
        lines += [f'set = "{name}"'] if name else []
        rules = [("==", h) for h in side.equalities[equalities:]]
        rules += [(">=", g) for g in side.inequalities[inequalities:]]
        texts = [self._constraint(*rule, []) for rule in rules[:-1]]
        texts += [self._constraint(*rule, hidden) for rule in rules[-1:]]
        return lines + ([_list("constraints", texts, packed=False)] if texts else [])

    def _named_set(self, side: Side) -> tuple[str | None, int, int]:
        """Return the set that the constraints begin with, and how many of each kind it has."""
        gens = self._problem.polynomial.context().gens()
        for name, build in sides.SETS.items():
            rules = build([gens[i] for i in side.variables])
            h, g = (tuple(p for relation, p in rules if relation == r) for r in ("==", ">="))
            if (side.equalities[: len(h)], side.inequalities[: len(g)]) == (h, g):
                return name, len(h), len(g)
        return None, 0, 0

    def _constraint(self, relation: str, poly: Poly, hidden: list[str]) -> str:
        """The number goes to the right, and an inequality begins with a positive term."""
        pairs = terms(poly)
        if relation == ">=" and pairs and pairs[0][0] and pairs[0][1] < 0:
            relation, pairs = "<=", terms(-poly)
        number = pairs.pop()[1] if pairs and not pairs[-1][0] else fmpq(0)
        left = _joined([*(self._term(*pair) for pair in pairs), *hidden])
        return f"{left} {relation} {_joined([_term(-number, [])])}"

    def _hidden(self, polys: Iterable[Poly], own: range) -> list[str]:
        """A definition that only takes points away is added, times zero."""
        numbered = {i: d for i, d in self._problem.numbered.items() if i in own}
        return [self._term((i,), fmpq(0)) for i in unseen(polys, numbered)]

    def _definition(self, definition: Definition) -> str:
        """Return text that is safe as a factor and under a power."""
        parts = list(map(self._sum, definition.arguments))
        atoms = [part if part.isidentifier() or part.isdigit() else f"({part})" for part in parts]
        if definition.operation == Operation.QUOTIENT:
            return f"({atoms[0]}/{atoms[1]})"
        word = "sqrt" if definition.degree else str(definition.operation)
        free = [w for w in (word, word.capitalize()) if w not in self._problem.names]
        if definition.degree and (definition.degree > 2 or not free):
            return f"({atoms[0]}^(1/{definition.degree}))"
        if not free:
            raise InputError(
                f"{word} and {word.capitalize()} are both variables, which leaves the function "
                "no name. Rename one."
            )
        return f"{free[0]}({', '.join(parts)})"

    def _sum(self, poly: Poly) -> str:
        return _joined(self._terms(poly))

    def _terms(self, poly: Poly) -> list[str]:
        return [self._term(*pair) for pair in terms(poly)]

    def _term(self, monomial: Monomial, coefficient: fmpq) -> str:
        factors = []
        for i, run in groupby(monomial):
            base, k = self._texts[i], len(list(run))
            if k % 2 == 0 and self._is_abs(i):  # the reader would take it out of an even power
                factors.append(base)
                k -= 1
            factors.append(base if k == 1 else f"{base}^{k}")
        self._length += sum(map(len, factors)) + coefficient.height_bits() // 4
        _require_length(self._length)
        return _term(coefficient, factors)

    def _is_abs(self, i: int) -> bool:
        k = i - self._problem.size
        return k >= 0 and self._problem.definitions[k].operation == Operation.ABS


def _peeled(poly: Poly, squared: Sequence[Poly]) -> tuple[list[tuple[fmpq, Poly]], Poly]:
    """Return weights for the squares and what is left of F. They are zero unless that is less."""
    bases = list({fingerprint(base): embed(base, poly.context()) for base in squared}.values())
    unweighted = [(fmpq(0), base) for base in bases], poly
    if not bases or sum(len(poly) + len(base) ** 2 for base in bases) > _MOST_PEELED:
        return unweighted
    weights, rest = [fmpq(0)] * len(bases), poly
    for k, base in sorted(
        enumerate(bases), key=lambda pair: (len(pair[1]) == 1, -pair[1].total_degree())
    ):
        square, left = base**2, dict(terms(rest))
        # A weight shows best in the terms that no other square has, and most terms are such.
        ratios = sorted(left.get(monomial, fmpq(0)) / c for monomial, c in terms(square))
        weights[k] = max((list(run) for _, run in groupby(ratios)), key=len)[0]
        rest -= square * weights[k]
    return (list(zip(weights, bases, strict=True)), rest) if len(rest) < len(poly) else unweighted


def _term(coefficient: fmpq, factors: list[str]) -> str:
    size = abs(coefficient)
    number = str(size)
    if size.q > 1 and 10**_PLACES % size.q == 0:
        digits = str(size * 10**_PLACES).zfill(_PLACES + 1)
        number = f"{digits[:-_PLACES]}.{digits[-_PLACES:]}".rstrip("0")
    product = "*".join(factors if factors and size == 1 else [number, *factors])
    return f"{'-' if coefficient < 0 else '+'} {product}"


def _joined(words: Sequence[str]) -> str:
    text = " ".join(words) or "+ 0"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _formula(words: Sequence[str]) -> str:
    """Names need no escapes, and a line breaks only before a sign."""
    if len(line := _joined(words)) <= _WIDTH - len("objective = "):
        return f'"{line}"'
    return "\n".join(['"""', *_filled([_joined(words[:1]), *words[1:]]), '"""'])


def _list(key: str, texts: Sequence[str], packed: bool = True) -> str:
    items = [f"{_string(text)}," for text in texts]
    if len(line := f"{key} = [{' '.join(items)[:-1]}]") <= _WIDTH:
        return line
    return "\n".join([f"{key} = [", *_filled(items, _WIDTH * packed), "]"])


def _filled(words: Iterable[str], width: int = _WIDTH) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and len(lines[-1]) + len(word) < width:
            lines[-1] += f" {word}"
        else:
            lines.append(f"    {word}")
    return lines


def _string(text: str) -> str:
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    if not text.isprintable():
        text = "".join(c if c.isprintable() else _escape(ord(c)) for c in text)
    return f'"{text}"'


def _escape(code: int) -> str:
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"


def _require_length(length: int) -> None:
    if length > MOST_FILE_BYTES:
        raise LimitError(
            f"it would take more than the limit of {MOST_FILE_BYTES:,} bytes. Pickle it instead."
        )
