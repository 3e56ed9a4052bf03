import os

import pytest

from exactspp.model.errors import InputError, LimitError
from exactspp.storage.text import read_text, write_whole


def test_round_trip_and_size_limit(tmp_path):
    write_whole(tmp_path / "a", "old")
    write_whole(tmp_path / "a", "μ\n")
    assert read_text(tmp_path / "a", 3) == "μ\n"
    with pytest.raises(LimitError, match="limit of 2 bytes"):
        read_text(tmp_path / "a", 2)


def test_unusable_paths(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "a"):
        with pytest.raises(InputError, match="cannot read"):
            read_text(path, 10)
        with pytest.raises(InputError, match="cannot write"):
            write_whole(path, "text")


def test_binary_data_is_refused(tmp_path):
    (tmp_path / "a").write_bytes(b"PK\x03\x04\0\0\x81")
    with pytest.raises(InputError, match="not text"):
        read_text(tmp_path / "a", 100)


def test_a_failed_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_whole(tmp_path / "a", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_whole(tmp_path / "a", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
