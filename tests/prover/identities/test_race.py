from exactspp.prover.identities.race import Hopeless, limited, race, weighted


def steps(log, name, costs, result=None):
    for cost in costs:
        yield cost
        log.append(name)
    return result


def test_the_search_that_will_have_spent_least_goes_on():
    log = []
    assert race([steps(log, "dear", [25], "proof"), steps(log, "cheap", [10] * 9)]) == "proof"
    assert log == ["cheap", "cheap", "dear"]


def test_nothing_is_found_once_all_have_failed():
    log = []
    assert race([steps(log, "a", [1]), steps(log, "b", [2, 3])]) is None and len(log) == 3


def test_weights_change_the_winner():
    searches = [weighted(steps([], "", [1], "a"), lambda cost: 5 * cost), steps([], "", [2], "b")]
    assert race(searches) == "b"


def test_a_hopeless_search_stops_the_others():
    def hopeless():
        yield 1
        raise Hopeless

    assert race([hopeless(), steps([], "", [2], "proof")]) is None


def test_a_limited_search_stops_before_the_step_that_is_too_dear():
    def search():
        yield from (1, 2)
        return "found"

    assert race([limited(search(), 3)]) == "found"
    assert race([limited(search(), 2)]) is None
