"""The `floodreview` command. Exit status: 0 done, 1 a finding fails or a PDF does not verify, 2 bad input."""

import atexit
import gc
from importlib import import_module
from typing import Any

import click

from hydraulics import __version__
from hydraulics.core.errors import InputError

# Where each computing command lives. Importing them all would take longer than most of them run.
_HOMES = {
    "check": "studies",
    "profile": "models",
    "export": "models",
    "audit": "audits",
    "compare": "audits",
    "uncertainty": "audits",
    "section": "section",
    "discharge": "discharge",
    "frequency": "discharge",
    "lookup": "lookup",
    "ground": "ground",
    "map": "map",
    "cut": "cut",
    "verify": "verify",
}


def _server_commands() -> dict[str, click.Command]:
    return {command.name: command for command in import_module("floodreview.commands.server").COMMANDS}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted([*_HOMES, *_server_commands()])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _HOMES:
            return _server_commands().get(cmd_name)
        # A model is millions of small objects. Searching them for garbage, as they are made and again at the
        # end, would take a third of the time.
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)
        return getattr(import_module(f"floodreview.commands.{_HOMES[cmd_name]}"), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """Floodplain permits, from a survey to a signed determination. Units are feet and cfs."""
