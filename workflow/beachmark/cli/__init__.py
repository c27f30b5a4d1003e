"""The `beachmark` command."""

from beachmark.cli.commands import main

__all__ = ["main"]
