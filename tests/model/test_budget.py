import pytest

import exactspp as spp
from exactspp.model.budget import Budget, OverBudget, charged_to, spend


def test_a_budget_can_be_spent_to_the_last_step_and_then_stays_spent():
    budget = Budget(10, "enough")
    budget.require(10)
    budget.spend(10)
    for amount in (1, 0):
        with pytest.raises(spp.LimitError, match="enough"):
            budget.spend(amount)


def test_only_the_innermost_budget_pays():
    with charged_to(Budget(1)):
        with charged_to(Budget(100)):
            spend(100)
        with pytest.raises(OverBudget):
            spend(2)
