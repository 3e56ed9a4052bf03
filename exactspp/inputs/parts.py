"""What a reader makes of one part of a problem: its objective, or the constraints of one set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exactspp.inputs.expansion import Sized
from exactspp.model.definitions import Definition
from exactspp.model.graph import Chain, Node
from exactspp.model.polynomials import Poly, fingerprint

Constraint = tuple[Literal["==", ">="], Poly]  # the polynomial is zero, or at least zero


class Formula(NamedTuple):
    """A formula multiplied out, and as it was written."""

    value: Sized
    node: Node


@dataclass(frozen=True)
class Part:
    """Constraints or an objective. Its variable i is the problem's variable `places[i]`.

    After those come its definitions. An objective is the polynomial of the one constraint, and
    the one operand of the one chain.
    """

    places: Sequence[int]
    constraints: Sequence[Constraint] = ()
    definitions: Sequence[Definition] = ()
    nodes: Sequence[Node] = ()
    chains: Sequence[Chain] = ()  # the constraints as they were written, if that is known

    @property
    def key(self) -> tuple[object, ...]:
        """What stands for the constraints and definitions in a set."""
        rules = tuple((relation, fingerprint(poly)) for relation, poly in self.constraints)
        return rules, tuple(definition.key for definition in self.definitions)
