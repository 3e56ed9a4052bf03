"""Where `checker/facts.py` puts the facts that a proof is about. Nothing else counts on that."""

from exactspp.checker.facts import Facts
from exactspp.model.statement import Side


def goal_of(facts: Facts) -> int:
    """Return the number of the *goal*: the strict inequality that denies what is to be proved.

    Any other strict one is a case or a lemma, and so comes later.
    """
    return min(facts.strict)


def slacks_of(facts: Facts, replies: int, is_weighted: bool) -> range:
    """Return the numbers of the replies' slacks, or of their mean, in the facts of `resistance`."""
    count = 1 if is_weighted else replies
    return range(len(facts.inequalities) - count, len(facts.inequalities))


def cut_after(side: Side) -> int:
    """Return the number of the goal, or of the first slack, where there are no definitions."""
    return len(side.inequalities)


def zero_denominator_of(facts: Facts) -> int:
    """Return the number of the equality by which `without_value` says that a quotient has none."""
    return len(facts.equalities) - 1
