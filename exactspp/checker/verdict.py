"""The one way from a certificate to a claim."""

from exactspp.checker.conclusions import Claim
from exactspp.checker.errors import require, within
from exactspp.checker.reader import contents, data_length, document_in
from exactspp.checker.rules import check
from exactspp.model import limits
from exactspp.model.budget import Budget, charged_to
from exactspp.model.statement import Statement


def accept(text: str, problem: Statement | None = None) -> Claim:
    """Return the claim that a certificate's JSON text proves.

    Raise `InvalidCertificate` if it proves nothing, or is not about `problem`.
    """
    document = document_in(text)
    stated, proof = contents(document)
    require(problem is None or problem == stated, "the certificate is about another problem")
    size = min(len(text), limits.LAYOUT * data_length(document))  # so that blanks buy no steps
    size = max(size, min(limits.TERM_BYTES * stated.length, limits.MOST_TERM_BYTES))
    del document  # which is far larger than its text
    budget = Budget(
        limits.CHECK_STEPS + limits.CHECK_STEPS_PER_BYTE * size,
        "checking would take more steps than a certificate of this size may",
    )
    with within("proof"), charged_to(budget):
        return check(stated, proof)
