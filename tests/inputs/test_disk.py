import io
import sys
from pathlib import Path

import pytest

import exactspp as spp

SOURCE = 'objective = "µ"\r\n[minimize]\r\nvariables = ["µ"]'


def piped(data):
    return io.TextIOWrapper(io.BytesIO(data), encoding="ascii")


def closed():
    (stream := piped(b"")).close()
    return stream


@pytest.mark.parametrize("stream", [piped(SOURCE.encode("utf-16")), io.StringIO(SOURCE)])
def test_standard_input(stream, monkeypatch):
    monkeypatch.setattr(sys, "stdin", stream)
    assert spp.load("-") == spp.Problem("µ", spp.space("µ"))


@pytest.mark.parametrize(
    ("stream", "message"),
    [
        (None, ": it is closed"),
        (closed(), ": it is closed"),
        (piped(b""), ": it is empty"),
        (piped(b"NFG 1 R"), ": line 1: the file ends"),
        (piped(b"1 2\n3 x"), ': read as a table, since it has no "objective =": line 2'),
        (piped(SOURCE.replace("µ", "(", 1).encode()), ", objective"),
        (piped(SOURCE.encode() + b"\nlabels = []"), ".*0 labels for 1 variables"),
    ],
)
def test_messages(stream, message, monkeypatch):
    monkeypatch.setattr(sys, "stdin", stream)
    with pytest.raises(spp.InputError, match=f"^standard input{message}"):
        spp.load("-")


def test_a_path_object_is_always_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("-").write_bytes(SOURCE.encode())
    assert spp.load(Path("-")).names == ("µ",)


@pytest.mark.parametrize(
    "text",
    [
        "\tGo left\tGo right\r\nUp\t3\t-1\r\nDown\t-2\t1\r\n",
        "      Go left  Go right\nUp          3     -1\nDown       -2      1\n",
        "```\n|  | Go left | Go right |\n|---|--:|--:|\n| Up | 3 | -1 |\n| Down | -2 | 1 |\n```",
        'NFG 1 R "" { "a" "b" } { { "Up" "Down" } { "Go left" "Go right" } } 3 -3 -2 2 -1 1 1 -1',
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_pasted_game(text, tmp_path, monkeypatch):
    (tmp_path / "game.csv").write_text(",Go left,Go right\nUp,3,-1\nDown,-2,1")
    (tmp_path / "pasted.txt").write_bytes(text.encode("utf-16"))
    monkeypatch.setattr(sys, "stdin", piped(text.encode()))
    assert spp.load("-") == spp.load(tmp_path / "pasted.txt") == spp.load(tmp_path / "game.csv")


def test_toml_is_read_under_any_other_name(tmp_path):
    (tmp_path / "problem.txt").write_bytes(SOURCE.encode())
    assert spp.load(tmp_path / "problem.txt") == spp.Problem("µ", spp.space("µ"))
