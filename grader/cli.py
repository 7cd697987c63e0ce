"""The `grade` command."""

import atexit
import gc
import importlib
import importlib.util
import io
import os
import sys

import typer

from grader.commands import common
from grader.errors import Refusal
from reports.language import Message, message

# Each is the function of that name in `grader.commands.<name>`. A students' kit holds only some.
COMMANDS = ("submit", "start", "verify", "init", "batch", "kit", "gradescope")

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)


@app.callback()
def grade() -> None:
    """Grade the programs of a finite-volume course."""


for _name in COMMANDS:
    if importlib.util.find_spec(f"grader.commands.{_name}"):
        app.command(_name)(getattr(importlib.import_module(f"grader.commands.{_name}"), _name))


def main() -> None:
    """Exit 0 when the work was done, 1 when a demand was not met, 2 when it could not be done."""
    gc.set_threshold(200_000)  # collecting while libraries load is a quarter of a short run
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # starting more costs more than they save
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console cannot show every letter
    try:
        typer.main.get_command(app)(prog_name="grade")
    except Refusal as refusal:
        _give_up(refusal.message)
    except Exception as error:
        _give_up(message("command.fault", cause=f"{type(error).__name__}: {error}"))


def _give_up(reason: Message) -> None:
    from reports.safety import printable

    print(printable(reason.text(common.language())), file=sys.stderr)
    sys.exit(2)
