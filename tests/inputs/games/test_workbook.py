import sys
from datetime import date
from fractions import Fraction

import openpyxl
import pytest
from inputs.games.reading import payoffs

import exactspp as spp
from exactspp.inputs.games import workbook

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    book.active.title = "Duel"
    for row in [], [None, None, "Left", "Right"], [None, "Up", 3, -1], [None, "Down", -2, 1]:
        book.active.append(row)
    return book


@pytest.fixture
def read(tmp_path):
    def read(book):
        book.save(tmp_path / "game.xlsx")
        return spp.load(tmp_path / "game.xlsx")

    return read


def test_a_table_anywhere_on_the_sheet(book, read):
    game = read(book)
    assert (payoffs(game), game.labels) == ([[3, -1], [-2, 1]], ("Left", "Right", "Up", "Down"))
    assert 'It is the sheet "Duel".' in str(spp.solve(game))


@pytest.mark.parametrize(
    ("value", "style", "expected"),
    [
        (1.234, "General", "1.234"),
        (0.125, "0%", "1/8"),
        (1e-20, "General", "1e-20"),
        (1 / 3, "# ?/?", "1/3"),
        (1 / 3, "0.00", "0.3333333333333333"),
        ("2/7", "@", "2/7"),
    ],
)
def test_a_number_is_the_stored_one(book, read, value, style, expected):
    book.active["C3"], book.active["C3"].number_format = value, style
    assert payoffs(read(book))[0][0] == Fraction(expected)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=1+2", "cell C3 has a formula, but no saved value"),
        (date(2020, 1, 3), "line 3, column 3: .* is a date"),
        (True, '"True" is not a number'),
        (None, "a payoff is missing"),
    ],
)
def test_cells_without_a_payoff(book, read, value, message):
    book.active["C3"] = value
    with pytest.raises(spp.InputError, match=f"game.xlsx: .*{message}"):
        read(book)


def test_other_sheets_are_named_unless_they_are_empty_or_hidden(book, read):
    book.create_sheet("Empty", 0)
    book.create_sheet("Notes").append(["see the duel"])
    with pytest.warns(UserWarning, match='only the sheet "Duel" was read, and not "Notes"'):
        game = read(book)
    book["Notes"].sheet_state = "hidden"
    assert read(book) == game


def test_a_damaged_or_huge_workbook(book, read, tmp_path, monkeypatch):
    read(book)
    (tmp_path / "cut.xlsx").write_bytes((tmp_path / "game.xlsx").read_bytes()[:900])
    with pytest.raises(spp.InputError, match="it is damaged"):
        spp.load(tmp_path / "cut.xlsx")
    monkeypatch.setattr(workbook, "_MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(spp.LimitError, match="unpacks to over 1,000 bytes"):
        read(book)


def test_without_the_extra_the_message_says_what_to_install(book, read, tmp_path, monkeypatch):
    read(book)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(spp.InputError, match="pip install openpyxl"):
        spp.load(tmp_path / "game.xlsx")
