"""`hcongr completion`: prints a shell's completion script."""

from argparse import Action, ArgumentParser, Namespace, _SubParsersAction
from collections.abc import Iterator

import shtab

from hcongr_server.cli import arguments
from hcongr_server.cli.exits import Exit


def run(options: Namespace) -> int:
    grammar = arguments.grammar()
    for action in _actions(grammar):
        if action.dest in ("path", "paths", "output"):
            action.complete = shtab.FILE  # type: ignore[attr-defined]
    print(shtab.complete(grammar, options.shell))
    return Exit.SUCCESS


def _actions(parser: ArgumentParser) -> Iterator[Action]:
    for action in parser._actions:
        yield action
        if isinstance(action, _SubParsersAction):
            for command in action.choices.values():
                yield from _actions(command)
