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
        (piped(b"NFG 1 R"), ": .*an .nfg file"),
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
