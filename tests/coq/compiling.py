"""Run Coq on exported files."""

import shutil
import subprocess
from functools import cache
from pathlib import Path

import pytest

from exactspp.coq import document

MODULES = sorted(path.stem for path in (Path(document.__file__).parent / "library").glob("*.v"))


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
    statement = text[: text.index("(******")].replace("From Coq Require Import Reals.\n", "")
    return statement + text[text.index("(** The certificate. *)") : text.index("End Support.")]


def assert_passes(folder, scripts):
    """Run many files against one copy of the library, which takes most of the time of each."""
    prelude, *modules = document.library(MODULES)
    parts = [prelude, *modules]
    for number, (title, script) in enumerate(scripts.items()):
        parts += [f'Goal True. idtac "{title}". Abort.', f"Module Case{number}."]
        parts += [script, f"End Case{number}."]
    (folder / "Batch.v").write_text("\n".join(parts), encoding="utf-8")
    run = coqc(folder / "Batch.v")
    assert run.returncode == 0, (run.stdout.splitlines()[-1:], run.stderr[:2000])
    assert run.stdout.splitlines() == list(scripts)


def assert_accepted(folder, texts):
    assert_passes(folder, {title: without_library(text) for title, text in texts.items()})
