"""The command line."""

from exactspp.cli.commands import main

__all__ = ["main"]
