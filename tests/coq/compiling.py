"""Run Coq on exported files."""

import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest

from exactspp.coq import document

MODULES = sorted(path.stem for path in (Path(document.__file__).parent / "library").glob("*.v"))
RULES = [name for name in MODULES if not name.endswith("Prelude")]


@cache
def has_coq():
    if not shutil.which("coqc"):
        return False
    where = subprocess.run(["coqc", "-where"], capture_output=True, text=True).stdout.strip()
    return (Path(where) / "user-contrib" / "Bignums").is_dir()


needs_coq = pytest.mark.skipif(
    not has_coq(), reason="needs Coq and Bignums: apt install coq libcoq-bignums"
)


def coqc(path):
    return subprocess.run(["coqc", path.name], cwd=path.parent, capture_output=True, text=True)


def without_library(text):
    """Return a file's statement and its data, up to the end of the proof of `conclusion`."""
    statement = text[: text.index("(******")].replace("From Coq Require Import Reals List.\n", "")
    return statement + text[text.index("(** The certificate. *)") : text.index("End Support.")]


class Batch:
    """Runs many files against one copy of the library, which takes most of the time of each."""

    def __init__(self, folder, prelude="Prelude"):
        self.folder = folder
        texts = [document.source(prelude), *document.library(RULES)[1:]]
        run = coqc(self.saved("Library.v", "\n".join(texts)))
        assert (run.returncode, run.stderr) == (0, "")

    def saved(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def assert_passes(self, scripts):
        parts = ["Require Import Library."]
        for number, (title, script) in enumerate(scripts.items()):
            parts += [f'Goal True. idtac "{title}". Abort.', f"Module Case{number}."]
            parts += [script, f"End Case{number}."]
        run = coqc(self.saved("Batch.v", "\n".join(parts)))
        assert run.returncode == 0, (run.stdout.splitlines()[-1:], run.stderr[:2000])
        assert run.stdout.splitlines() == list(scripts)

    def assert_accepted(self, texts):
        self.assert_passes({title: without_library(text) for title, text in texts.items()})
