"""A problem as a TOML file. Its text is read again before it is trusted."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from exactspp.inputs import sides
from exactspp.inputs.expanded import Expanded
from exactspp.inputs.files import read_toml, require_length
from exactspp.inputs.graphs import GraphBuilder
from exactspp.inputs.messages import at
from exactspp.model.errors import InputError
from exactspp.model.graph import Chain, Graph, Node, variables_below
from exactspp.model.spelling import Spelling
from exactspp.model.statement import Side, Statement

_WIDTH = 96
_BEFORE_SIGN = re.compile(r" (?=[-+] )")


def problem_text(problem: Statement) -> str:
    """Return TOML that is read as an equal problem, or raise `InputError`."""
    if problem.written:
        # SymPy can share a part so often that only its polynomial has a text within the limits.
        with suppress(InputError):
            return _confirmed(problem, _AsWritten(problem, problem.written))
    with at("the problem cannot be written as a file"):
        return _confirmed(problem, Expanded(problem))


class _AsWritten:
    """Writes the formulas of a graph."""

    def __init__(self, problem: Statement, graph: Graph) -> None:
        self._graph, self._names = graph, list(problem.names)
        if max(variables_below(graph.nodes, graph.roots), default=0) >= problem.size:
            self._names = Expanded(problem).names
        self._spelling = Spelling(graph.nodes, graph.roots, self._names, abbreviates=False)
        require_length(sum(self._spelling.lengths[k] for k in graph.roots))

    def objective(self) -> str:
        return self._spelling.formula(self._graph.objective)

    def constraints(self, side: Side) -> tuple[str | None, list[str]]:
        """Return the named set that a player's constraints begin with, and the other ones."""
        texts = self._texts(self._graph.nodes, self._graph.constraints[side.index])
        for name in sides.SETS:
            builder = GraphBuilder()
            chains = sides.written_set(name, side.variables, builder)
            if texts[: len(chains)] == self._texts(builder.nodes, chains):
                return name, texts[len(chains) :]
        return None, texts

    def _texts(self, nodes: Sequence[Node], chains: Sequence[Chain]) -> list[str]:
        operands = [k for chain in chains for k in chain.operands]
        spelling = Spelling(nodes, operands, self._names, abbreviates=False)
        return [spelling.chain(chain, equals="==") for chain in chains]


def _confirmed(problem: Statement, writer: _AsWritten | Expanded) -> str:
    lines = [] if problem.name is None else [f"name = {_string(problem.name)}"]
    lines.append(f"objective = {_formula(writer.objective())}")
    for side in problem.sides:
        if side.variables:
            lines += _player(problem, side, *writer.constraints(side))
    text = "\n".join(lines) + "\n"
    require_length(len(text.encode()))
    if read_toml(text, "its text") != problem:
        raise InputError("its text would be read as another problem. Pickle it instead.")
    return text


def _player(problem: Statement, side: Side, name: str | None, texts: Sequence[str]) -> list[str]:
    own = slice(side.variables.start, side.variables.stop)
    lines = ["", ("[minimize]", "[maximize]")[side.index], _list("variables", problem.names[own])]
    if any(labels := problem.labels[own]):
        lines.append(_list("labels", labels))
    if name:
        lines.append(f'set = "{name}"')
    if texts:
        lines.append(_list("constraints", texts, packed=False))
    return lines


def _formula(text: str) -> str:
    """Names need no escapes, and a line breaks only before a sign."""
    if len(text) <= _WIDTH - len("objective = "):
        return f'"{text}"'
    return "\n".join(['"""', *_filled(_BEFORE_SIGN.split(text)), '"""'])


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
