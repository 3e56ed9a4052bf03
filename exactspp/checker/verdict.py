"""The one way from a certificate to a claim."""

from exactspp.checker.conclusions import Claim
from exactspp.checker.errors import require, within
from exactspp.checker.reader import read
from exactspp.checker.rules import check
from exactspp.model import limits
from exactspp.model.budget import Budget, charged_to
from exactspp.model.statement import Statement


def accept(text: str, problem: Statement | None = None) -> Claim:
    """Return the claim that a certificate's JSON text proves.

    Raise `InvalidCertificate` if it proves nothing, or is not about `problem`.
    """
    stated, proof = read(text)
    require(problem is None or problem == stated, "the certificate is about another problem")
    budget = Budget(
        limits.CHECK_STEPS + limits.CHECK_STEPS_PER_BYTE * len(text),
        "checking would take more steps than a certificate of this size may",
    )
    with within("proof"), charged_to(budget):
        return check(stated, proof)
