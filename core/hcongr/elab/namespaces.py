"""The command `open`."""

from hcongr.context.constants import PRELUDE
from hcongr.context.context import Open
from hcongr.context.naming import Opened, enclosing
from hcongr.context.versions import Entry
from hcongr.elab.elaborator import Elaborator
from hcongr.syntax.tree import Name, OpenCommand


def open_command(e: Elaborator, command: OpenCommand) -> list[Entry]:
    entries: list[Entry] = []
    only, hiding = [tuple([n.text for n in names]) for names in (command.only, command.hiding)]
    for written in command.namespaces:
        namespaces = _namespaces(e, written)
        for name in command.only + command.hiding:
            members = [b for n in namespaces if (b := e.scope.find(f"{n}.{name.text}")) is not None]
            if not members:
                raise name.error(f"there is no `{name.text}` in the namespace `{written.text}`")
            e.cite(members[0], name, 0, name.text)
        entries += [Open(Opened(namespace, only, hiding)) for namespace in namespaces]
        e.naming = e.naming._replace(opened=(*e.naming.opened, *map(Opened, namespaces)))
    return entries


def _namespaces(e: Elaborator, name: Name) -> list[str]:
    """The one of this name that is nearest to the current namespace, and those in opened ones."""
    around = [f"{outer}.{name.text}" for outer in enclosing(e.naming.namespace)] + [name.text]
    opened = [f"{o.namespace}.{name.text}" for o in e.naming.opened if not o.only]
    found = [n for n in around if _exists(e, n)][:1] + [n for n in opened if _exists(e, n)]
    if not found and any(known.startswith(name.text + ".") for known in PRELUDE.library.names()):
        return [name.text]
    if not found:
        raise name.error(f"unknown namespace `{name.text}`")
    return found


def _exists(e: Elaborator, namespace: str) -> bool:
    binding = e.scope.find(namespace)
    if binding is not None and binding.lasting:
        return True
    if e.scope.reads is not None:
        e.scope.reads.spelling = True
    return any(known.startswith(namespace + ".") for known in e.scope.names)
