"""Formulas and constraints in text. Text is parsed in one pass and never evaluated.

    comparison = sum, (("<=" | ">=" | "=="), sum)+
    sum        = product, (("+" | "-"), product)*
    product    = factor, (("*" | "/" | nothing), factor)*
    factor     = ("+" | "-")*, atom, [superscript | "^", ("+" | "-")*, atom]
    atom       = number | name | "(", sum, ")" | function, "(", sum, (",", sum)*, ")"

What people read in two ways is refused or warned of, with both spellings in the message.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, pairwise, starmap
from typing import NoReturn, TypeVar
from unicodedata import normalize

from flint import fmpq

from exactspp.inputs.expansion import Expansion, Sized
from exactspp.inputs.graphs import GraphBuilder, term
from exactspp.inputs.messages import (
    ALLOWED,
    quoted,
    reworded,
    suggestion,
    transcendental,
    undeclared,
    warn,
)
from exactspp.inputs.naming import SPELLING, variable_names
from exactspp.inputs.numbers import NUMERAL, from_numeral, standard_numeral, to_rational
from exactspp.inputs.operations import Operations
from exactspp.inputs.parts import Constraint, Formula, Part
from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError
from exactspp.model.graph import FUNCTIONS, Chain, Node
from exactspp.model.names import NAME, RAISED, is_name
from exactspp.model.numerals import value_of
from exactspp.model.polynomials import Monomial, ring

_T = TypeVar("_T")

# The second serves where a variable is spelled like x_{1}.
_TOKENS = {
    name: re.compile(
        rf"(?P<blank>[\s\u200b\u2060\ufeff]*+)(?:(?P<name>{name.pattern})|(?P<number>{NUMERAL})"
        rf"|(?P<superscript>[⁺⁻]?[{RAISED}]++)|(?P<sign>\*\*|[<>=!]=|=[<>]|.)|(?P<end>))",
        re.DOTALL,
    )
    for name in (NAME, SPELLING)
}
_PLAIN = re.compile(r"([+-]) ?(?:([0-9]{1,9}(?:\.[0-9]{1,9})?)\*)?(\w+)\*(\w+) ?(?=[+-])", re.ASCII)
_LONGEST_RUN = 1_000  # of such terms that are added up before they are paid for
_INDEX = re.compile(r"\([0-9]++\)")
_OVER_DIGIT = re.compile(r"/[0-9]")
_ONE_OVER = re.compile(r"1 *+/ *+([0-9][0-9.]{0,9})")
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]")
_SPELLINGS = {"+": "+", "-": "-−–‐‑", "*": "*·×⋅∙∗", "/": "/÷∕", "^": "^", "(": "(", ")": ")"}
_SPELLINGS |= {"<=": "≤⩽≦", ">=": "≥⩾≧", "==": "="}
_SIGNS = {c: sign for sign, spellings in _SPELLINGS.items() for c in spellings}
_SIGNS |= {"**": "^", "<=": "<=", ">=": ">=", "==": "=="}
_RELATIONS = ("<=", ">=", "==")
STRICT = "Strict inequalities are not supported. Use <= or >=."
_FUNCTIONS = {spelling: name for name in FUNCTIONS for spelling in (name, name.capitalize())}
_ADVICE = {
    **dict.fromkeys(("<", ">", "!=", "≠"), STRICT),
    **dict.fromkeys(("=<", "=>"), "Write <= or >=."),
    **dict.fromkeys("[]{}", "Group with round brackets. To use x[1], declare it as a variable."),
    **dict.fromkeys(",;", "Write each constraint as a text of its own."),
    "√": "Write sqrt(u) for the square root of u.",
    "|": "Write abs(u) for |u|.",
}


class TextReader:
    """Reads all the texts of one problem, with `names[i]` as the spelling of variable i."""

    def __init__(self, names: Sequence[str]) -> None:
        self.expansion = Expansion(ring(len(names)))
        self.operations = Operations(self.expansion)
        self.graph = GraphBuilder()
        self.chains: list[Chain] = []  # of the present part, as they were written
        formulas = [Formula(v, term("1", (i,))) for i, v in enumerate(self.expansion.variables)]
        self.variables = dict(zip(names, formulas, strict=True))
        self._numbers = {name: i for i, name in enumerate(names)}
        self._token = _TOKENS[NAME if all(map(is_name, names)) else SPELLING]
        # Unicode has twins, such as the micro sign and mu, and so are X[0,1] and X[0, 1]. One
        # stands for the other, unless both are declared.
        self._twins: dict[str, Formula | None] = {}
        for name, variable in self.variables.items():
            self._twins[_twin(name)] = None if _twin(name) in self._twins else variable
        for name, variable in zip(variable_names(names), formulas, strict=True):
            self._twins.setdefault(_twin(name), variable)  # as results name it

    def part(self, constraints: Sequence[Constraint]) -> Part:
        """Return what was read so far, which came to these constraints, and begin another part."""
        places = range(len(self.expansion.variables))
        part = Part(places, constraints, self.operations.definitions, self.graph.nodes, self.chains)
        self.operations, self.chains = Operations(self.expansion), []
        return part

    def objective(self, formula: Formula) -> Part:
        """Return the part of which this formula is all."""
        self.chains = [self.graph.chain([formula.node])]
        return self.part([("==", formula.value.poly)])

    def formula(self, text: str) -> Formula:
        """Return a polynomial in the variables and the definitions of `operations`, with its node.

        Or raise an `InputError` that quotes the place.
        """
        value, node = self._read(text, self._sum)
        return Formula(self.operations.reduced(value), node)

    def constraints(self, text: str) -> list[Constraint]:
        """Return one constraint for each comparison in a chain such as `0 <= x <= 1`."""
        return self._read(text, self._comparison)

    def compare(self, operands: Sequence[Formula], relations: Sequence[str]) -> list[Constraint]:
        """Note a chain. Each link gives left - right for == and >=, and right - left for <=."""
        found: list[Constraint] = []
        for ((left, _), (right, _)), relation in zip(pairwise(operands), relations, strict=True):
            if relation == "<=":
                left, right = right, left
            difference = self.expansion.sum((left, self.expansion.negative(right)))
            found.append(
                ("==" if relation == "==" else ">=", self.operations.reduced(difference).poly)
            )
        signs = ("=" if relation == "==" else relation for relation in relations)
        self.chains.append(self.graph.chain((node for _, node in operands), signs))
        return found

    def _read(self, text: str, rule: Callable[[], _T]) -> _T:
        self._text, self._depth, self._start, self._has_warned = text, 0, 0, False
        self._tokens = self._token.finditer(text)
        try:
            self._advance()
            result = rule()
            if self._kind != "end":
                self._unexpected("an operator")
        except InputError as error:
            raise reworded(error, f"{self._place()}: {error}") from None
        return result

    def _place(self) -> str:
        if len(self._text) <= 60:
            return f"in {quoted(self._text)}, character {self._start + 1}"
        excerpt = self._text[max(self._start - 25, 0) : self._start + 20]
        return f"near {quoted(excerpt)}, character {self._start + 1:,}"

    def _advance(self) -> None:
        match = next(self._tokens)
        kind = match.lastgroup or "end"
        self._word, self._blank, self._start = match[kind], match["blank"], match.start(kind)
        self._kind = _SIGNS.get(self._word, "stray") if kind == "sign" else kind

    def _comparison(self) -> list[Constraint]:
        operands, relations = [self._sum()], []
        while self._kind in _RELATIONS:
            relations.append(self._kind)
            self._advance()
            operands.append(self._sum())
        if not relations and self._kind == "end":
            raise InputError("a constraint needs <=, >= or ==, as in x1 >= 0")
        return self.compare(operands, relations)

    def _sum(self) -> Formula:
        first = self._product()
        if self._kind not in ("+", "-"):
            return first
        nodes = [first.node]
        value = self.expansion.sum(chain([first.value], self._summands(nodes)))
        return Formula(value, self.graph.sum(nodes))

    def _summands(self, nodes: list[Node]) -> Iterator[Sized]:
        """Yield the values of the further summands, and append their nodes."""
        while self._kind in ("+", "-"):
            while run := self._plain_terms():
                nodes += starmap(term, run)
                yield self.expansion.short_sum([(m, value_of(numeral)) for numeral, m in run])
            value, node = self._product()  # whose first factor takes the sign
            nodes.append(node)
            yield value

    def _plain_terms(self) -> list[tuple[str, Monomial]]:
        """Read a run of terms such as `+ 3*x1*y2` whole. A large game has little else."""
        start, run = self._start, list[tuple[str, Monomial]]()
        while len(run) < _LONGEST_RUN and (match := _PLAIN.match(self._text, self._start)):
            sign, number, first, second = match.groups("1")
            if first not in self._numbers or second not in self._numbers:
                break
            numeral = f"-{number}" if sign == "-" else number
            run.append((numeral, (self._numbers[first], self._numbers[second])))
            self._start = match.end()
        if self._start > start:
            self._tokens = self._token.finditer(self._text, self._start)
            self._advance()
        return run

    def _product(self) -> Formula:
        value, node = self._factor()
        nodes, operators = [node], []
        divisor, divisors = None, []  # the last factor if it divides, and all but the rational ones
        while self._kind in ("*", "/", "name", "(", "number"):
            divides = self._kind == "/"
            if divides or self._kind == "*":
                self._advance()
            else:
                self._require_plain_juxtaposition(divisor)
            factor, node = self._factor()
            nodes.append(node)
            operators.append("/" if divides else "*")
            divisor = factor if divides else None
            if not divides:
                value = self.expansion.product(value, factor)
            elif factor.poly.is_constant():
                value = self.operations.quotient(value, factor)
            else:
                divisors.append(factor)
        node = self.graph.product(nodes, "".join(operators))
        return Formula(self.operations.fraction(value, divisors), node)

    def _require_plain_juxtaposition(self, divisor: Sized | None) -> None:
        if self._kind == "number":
            raise InputError(
                f"an operator is missing before {quoted(self._word)}. Write * for a product and "
                "^ for a power, and write numbers without separators."
            )
        if "\n" in self._blank or "\r" in self._blank:
            raise InputError("an operator is missing between two lines. Write +, - or *.")
        if divisor and not (self._blank and divisor.poly.is_constant()):
            raise InputError("a/bc can mean (a/b)*c or a/(b*c). Write the one that you mean.")

    def _factor(self) -> Formula:
        negative = self._signs()
        value, node = self._atom()
        if self._kind == "^" or (self._kind == "superscript" and not self._blank):
            exponent, numeral = self._exponent(value)
            value, node = self.operations.power(value, exponent), self.graph.power(node, numeral)
        if self._kind == "^":
            raise InputError("a^b^c can mean (a^b)^c or a^(b^c). Write the one that you mean.")
        if negative:
            return Formula(self.expansion.negative(value), self.graph.negative(node))
        return Formula(value, node)

    def _exponent(self, base: Sized) -> tuple[fmpq, str]:
        """Return an exponent with its numeral. One that takes arithmetic is worked out."""
        if self._kind == "superscript":
            exponent = to_rational(normalize("NFKC", self._word))
            self._advance()
            return exponent, str(exponent)
        self._advance()
        is_reciprocal = self._signs()
        if is_reciprocal and self._kind == "number" and not base.poly.is_constant():
            self._require_plain_exponent()
        self._warn_of_root()
        value, node = self._atom()
        exponent = self.operations.exponent(value)
        if is_reciprocal:
            exponent, node = -exponent, self.graph.negative(node)
        return exponent, self.graph.numeral_of(node) or str(exponent)

    def _require_plain_exponent(self) -> None:
        if _OVER_DIGIT.match(self._text, self._start + len(self._word)):
            raise InputError("a^-b/c can mean (a^-b)/c or a^(-b/c). Write the one that you mean.")

    def _warn_of_root(self) -> None:
        """x^1/2 is x/2, which hardly anyone means. x^3/2 is a common term of a polynomial."""
        if (match := _ONE_OVER.match(self._text, self._start)) and not self._has_warned:
            self._has_warned, below = True, match[1]
            warn(
                f"{self._place()}: a^1/{below} was read as (a^1)/{below}. "
                f"For the root, write a^(1/{below})."
            )

    def _signs(self) -> bool:
        negative = False
        while self._kind in ("+", "-"):
            negative ^= self._kind == "-"
            self._advance()
        return negative

    def _atom(self) -> Formula:
        if self._kind == "name" and self._word in _FUNCTIONS and not self._find(self._word):
            name, arguments = self._function(), self._bracket(is_list=True)
            value = self.operations.call(name, [argument.value for argument in arguments])
            atom = Formula(value, self.graph.call(name, (argument.node for argument in arguments)))
        elif self._kind == "name":
            atom = self._variable()
        elif self._kind == "number":
            atom = self._number()
        elif self._kind == "(":
            (inside,) = self._bracket(is_list=False)
            atom = Formula(inside.value, self.graph.bracketed(inside.node))
        else:
            self._unexpected("a number, a variable or (")
        self._advance()
        return atom

    def _function(self) -> str:
        word = self._word
        self._advance()
        if self._kind != "(":
            raise InputError(f"{undeclared(word)} For the function write {word}(...).")
        return _FUNCTIONS[word]

    def _variable(self) -> Formula:
        name, end = self._word, self._start + len(self._word)
        if (variable := self._find(name)) is None:
            raise InputError(self._why_unknown(name, end))
        if _INDEX.match(self._text, end):
            raise InputError(
                f"{name}(...) looks like an index. Name variables like x1, or write *."
            )
        return variable

    def _find(self, name: str) -> Formula | None:
        return self.variables.get(name) or self._twins.get(_twin(name))

    def _why_unknown(self, name: str, end: int) -> str:
        if refusal := transcendental(name):
            return refusal
        for known in self.variables:
            if name.startswith(known) and (rest := name[len(known) :]) in self.variables:
                return f"{undeclared(name)} For a product write {known}*{rest}."
        if self._text[end : end + 9].lstrip().startswith("("):
            return f"{undeclared(name)} Nor is it a function here. {ALLOWED}"
        advice = " If a player chooses its value, list it among that player's variables."
        return undeclared(name) + (suggestion(name, self.variables) or advice)

    def _number(self) -> Formula:
        word = self._word
        if (split := word.lower().find("e")) > 0:
            name = NAME.match(self._text, self._start + split)
            if name and self._find(name[0]):
                raise InputError(
                    f"{quoted(word)} can be a number or a product with the variable {name[0]}. "
                    "Write * for the product, or *10^ for the power of ten."
                )
        return Formula(self.expansion.constant(from_numeral(word)), term(standard_numeral(word)))

    def _bracket(self, is_list: bool) -> list[Formula]:
        opening = self._start
        self._depth += 1
        if self._depth > limits.NESTING:
            raise LimitError(f"brackets are nested more than {limits.NESTING} deep")
        self._advance()
        values = [self._sum()]
        while is_list and self._word == ",":
            self._advance()
            values.append(self._sum())
        if self._kind == "end":
            self._start = opening
            raise InputError("this bracket is never closed")
        if self._kind != ")":
            self._unexpected("an operator or )")
        self._depth -= 1
        return values

    def _unexpected(self, wanted: str) -> NoReturn:
        if self._kind == "end":
            raise InputError(f"the text ends where {wanted} should follow")
        if self._start and _DECIMAL_COMMA.match(self._text, self._start - 1):
            raise InputError(
                "a number holds a comma. Write a decimal point, as in 0.5, and no separators."
            )
        advice = _ADVICE.get(self._word, "")
        if self._word == "," and self._depth and (taken := {"max", "min"} & self.variables.keys()):
            advice = f"Here {min(taken)} is a variable; the function is also {min(taken).title()}."
        raise InputError(f"found {quoted(self._word)} where {wanted} belongs. {advice}".rstrip())


def _twin(spelling: str) -> str:
    return normalize("NFKC", spelling).replace(", ", ",")
