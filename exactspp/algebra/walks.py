"""What a proof holds, at whatever depth."""

from collections.abc import Iterator

from exactspp.checker.proofs import Confinement, Identity, Refutation, Split, Steps, ZeroSum


def identities_in(refutation: Refutation) -> Iterator[Identity]:
    if isinstance(refutation, Steps):
        for step in refutation.steps:
            yield from identities_in(step.proof)
        yield from identities_in(refutation.then)
    elif isinstance(refutation, Split):
        yield from identities_in(refutation.negative)
        yield from identities_in(refutation.nonnegative)
    else:
        yield refutation


def factors_in(refutation: Refutation) -> set[int]:
    """Return the numbers of the inequalities that are used."""
    used = set[int]()
    for identity in identities_in(refutation):
        used.update(identity.positive, *(block.factors for block in identity.blocks))
    return used


def lemmas_and_cases(proof: Confinement) -> tuple[int, int]:
    """Count both, but not those inside the proof of a lemma."""
    if isinstance(proof, Steps):
        lemmas, cases = lemmas_and_cases(proof.then)
        return len(proof.steps) + lemmas, cases
    if isinstance(proof, Split):
        below, above = lemmas_and_cases(proof.negative), lemmas_and_cases(proof.nonnegative)
        return below[0] + above[0], below[1] + above[1]
    if isinstance(proof, ZeroSum):
        return lemmas_and_cases(proof.then)
    return 0, 1
