import pytest

import exactspp as spp
from exactspp.model import limits

HEAD = 'NFG 1 R "Duel" { "Ann" "Bob" }\n'
NAMES = '{ { "Up" "Down" } { "Left" "a \\"b\\"" "" } }\n'
PAYOFFS = "3 -2  -2 3  0.5 1/2  0 1  1e1 -9  3 -2\n"
OUTCOMES = '{ { "" 3, -2 } { "}" -2 3 } { "" .5,1/2 } { "" 0, 1 } { "" 10 -9 } }\n1 2 3 4 5 1\n'
GAME = spp.matrix_game([[3, "1/2", 10], [-2, 0, 3]])


@pytest.fixture
def read(tmp_path):
    def read(source, name="game.nfg"):
        (tmp_path / name).write_text(source, encoding="utf-8")
        return spp.load(tmp_path / name)

    return read


@pytest.mark.parametrize("body", [PAYOFFS, PAYOFFS.replace("  ", ", "), OUTCOMES])
@pytest.mark.parametrize("comment", ["", '""', '"two\nlines { 1 }"'])
def test_both_forms_with_counts_and_with_names(read, body, comment):
    assert read(HEAD.replace(" R ", " D ") + "{2 3}" + comment + body) == GAME
    problem = read(HEAD + NAMES + comment + body)
    assert (problem.name, problem.polynomial) == ("Duel", GAME.polynomial)
    assert problem.labels == ("Left", 'a "b"', "", "Up", "Down")
    assert problem.names == ("column_Left", "column_a_b", "column3", "row_Up", "row_Down")


def test_outcome_zero_pays_nothing(read):
    assert read(HEAD + '{ 2 1 } { { "" 1 -1 } } 0 1') == spp.matrix_game([[0], [1]])
    assert read(HEAD + "{ 1 1 } { } 0") == spp.matrix_game([[0]])


def test_the_value_is_that_of_player_one(read):
    assert spp.solve(read(HEAD + "{ 2 2 } 3 7 -2 12 -1 11 1 9")).value.exact() * 7 == 1


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "begins with NFG 1 R"),
        ('NFG 2 R ""', 'found "2" where 1 belongs'),
        ('NFG 1 R "" { "a" "b" "c" } { 1 1 1 } 0 0 0', "not two-player: it has 3 players"),
        ('NFG 1 R "" { "a" } { 1 } 0', "not two-player: it has 1 player"),
        (HEAD + "{ 2 1 } 1 -1 2 0", r'not constant-sum.*"0" at .*\(1, 1\).*"2" at .*\(2, 1\)'),
        (HEAD + NAMES + OUTCOMES.replace("5 1\n", "0 1"), r'constant-sum.*\("Up", 3\)'),
        (HEAD + NAMES + OUTCOMES.replace("5 1\n", "6 1"), "line 4: there is no outcome 6"),
        (HEAD + "{ 2 2 } 1 -1", "ends after 1 of 4 cells"),
        (HEAD + "{ 1 1 } 0,5 -0,5", "where the end belongs.*no commas"),
        (HEAD + "{ 1 1 }\n1 x", 'line 3: "x" is not a finite number'),
        (HEAD + "{ 0 1 }", "at least one strategy"),
        (HEAD + "{ 1 1 1 }", "strategies for 3"),
        (HEAD + "{ 999999999999 2 }", "the limit is 5,000"),
        (HEAD + '{ { "a } }', "never closed"),
        (HEAD + '{ 1 1 } { { "" 1 2 3 } } 1', "after the two payoffs"),
    ],
)
def test_messages(read, source, message):
    with pytest.raises(spp.InputError, match=f"game.nfg: .*{message}"):
        read(source)


@pytest.mark.parametrize("name", ["tree.efg", "tree.nfg"])
def test_a_game_tree_is_refused_as_such(read, name):
    with pytest.raises(spp.InputError, match=r"game tree.*Export"):
        read('EFG 2 R "" { "a" "b" }\nt "" 0', name)


@pytest.mark.parametrize(
    ("outcomes", "one", "zero"), [("", "1 -1 ", "0 0 "), ('{ { "" 1 -1 } }', "1 ", "0 ")]
)
def test_payoffs_are_counted_before_they_are_read(read, monkeypatch, outcomes, one, zero):
    monkeypatch.setattr(limits, "TERMS", 30)
    start = f"{HEAD} {{ 8 8 }} {outcomes} "
    assert len(read(start + one * 20 + zero * 44).polynomial) == 20
    with pytest.raises(spp.LimitError, match="limit of 30 payoffs that are not zero"):
        read(start + "oops oops " + one * 63)
