"""What the attributes of a declaration add to the context."""

from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.context.context import (
    CLASS,
    CONSTRUCTOR,
    DEFINITION,
    THEOREM,
    TYPE_FORMER,
    Binding,
    Lemma,
    Tag,
    as_local,
)
from hcongr.context.index import key_of
from hcongr.context.versions import Entry, Link
from hcongr.elab.definitions.equation_lemmas import equations_in
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.declarations import Definition
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import Declaration, Local, Pi, Term, declaration_of
from hcongr.syntax.tree import Attribute, AttributeCommand, Declaring, Name

_LAWS: Final = ("refl", "symm", "trans", "congr")


def written_patterns(e: Elaborator, command: Declaring, type: Term) -> list[Term]:
    """Each term of each `@[ematch …]` pattern, as a function of the `∀`s that start `type`."""
    written = [t for attribute in command.attributes for p in attribute.patterns for t in p]
    if not written:
        return []
    e.resume(True)
    outer, type = e.scope.link, e.fill(type)
    bound: list[Local] = []
    while isinstance(type, Pi):
        binding = e.variable(Name(command.start, type.name), type.domain, type.mode, command)
        e.scope.move(Link(e.scope.link, binding))
        bound.append(as_local(binding))
        type = instantiate(type.body, [bound[-1]])
    patterns = [e.term(term, None) for term in written]
    e.resume(True)
    e.scope.move(outer)
    return [e.bind(bound, pattern, False) for pattern in patterns]


def entries_for(
    command: Declaring, binding: Binding, patterns: list[Term], equations: list[Binding]
) -> list[Entry]:
    """`patterns` are the `written_patterns`, as functions of all the binders of the declaration."""
    binding.is_instance = command.keyword == "instance"
    binding.is_protected = command.is_protected
    if command.keyword == "abbrev":
        _make_reducible(binding, Attribute(command.start, command.end, "reducible", []))
    for attribute in command.attributes:
        if attribute.name == "instance":
            binding.is_instance = True
        elif attribute.name == "reducible":
            _make_reducible(binding, attribute)
    remaining = patterns[::-1]
    grouped = [[remaining.pop() for _ in p] for a in command.attributes for p in a.patterns]
    entries = _tagged(command.attributes, binding, grouped, equations)
    # The words are searched first, as asking for a theorem's term checks its proof again.
    may_be = binding.role == THEOREM and "Equivalence" in command.words
    if may_be and _is_equivalence(key_of(infer(binding.term))):
        entries.append(Tag("Equivalence", binding))  # in scope as a hypothesis would be
    return entries


def _is_equivalence(head: object) -> bool:
    return isinstance(head, Declaration) and head.name == "Equivalence" and is_builtin(head)


def _make_reducible(binding: Binding, attribute: Attribute) -> None:
    definition = declaration_of(binding.term)
    if not isinstance(definition, Definition):
        raise attribute.error("only a definition can be reducible")
    definition.is_reducible = True


def _tagged(
    attributes: list[Attribute],
    binding: Binding,
    patterns: list[list[Term]],
    equations: list[Binding],
) -> list[Entry]:
    entries: list[Entry] = []
    directions: list[str] = []
    for attribute in attributes:
        if attribute.name in ("instance", "reducible"):
            continue
        if attribute.modifier in ("cases", "intro"):
            raise attribute.error(f"`@[grind {attribute.modifier}]` needs an inductive type")
        if not is_proposition(infer(binding.term)):
            if binding.role == DEFINITION and attribute.name not in _LAWS:
                entries += [Lemma(equation, [], "=") for equation in equations]
                continue
            raise attribute.error(f"`@[{attribute.name}]` needs a proposition")
        if attribute.name in _LAWS:
            entries.append(Tag(attribute.name, binding))
        else:
            directions.append(attribute.modifier)
    if directions:
        entries.append(Lemma(binding, patterns, directions[0] if len(set(directions)) == 1 else ""))
    return entries


def entries_for_type(
    attributes: list[Attribute], former: Binding, constructors: list[Binding]
) -> list[Entry]:
    """`@[grind]` is both `cases`, which splits on a member, and `intro`, for the constructors."""
    entries: list[Entry] = []
    for attribute in attributes:
        if attribute.name != "grind" or attribute.modifier not in ("", "cases", "intro"):
            raise attribute.error(f"`@[{attribute.name}]` cannot be put on a type in this form")
        if attribute.modifier != "intro":
            entries.append(Tag("cases", former))
        if attribute.modifier != "cases":
            entries += [Lemma(c, []) for c in constructors if is_proposition(infer(c.term))]
    return entries


def attribute_command(e: Elaborator, command: AttributeCommand) -> list[Entry]:
    for attribute in command.attributes:
        if attribute.name in ("instance", "reducible") or attribute.patterns:
            raise attribute.error("this attribute must be put on the declaration itself")
    entries: list[Entry] = []
    for name in command.names:
        binding = e.lookup(name)
        if not binding.lasting:
            raise name.error(f"`{name.text}` is a variable, and an attribute needs a declaration")
        if binding.role in (TYPE_FORMER, CLASS):
            entries += entries_for_type(command.attributes, binding, constructors_of(e, binding))
        else:
            entries += _tagged(command.attributes, binding, [], equations_in(e.scope, binding))
    return entries


def constructors_of(e: Elaborator, former: Binding) -> list[Binding]:
    inductive = declaration_of(former.term)
    datatype = None if inductive is None else e.scope.index.datatype(inductive)
    names = [c.name for c in datatype.family.constructors] if datatype else []
    return [b for name in names for b in e.scope.homonyms(name)[:1] if b.role == CONSTRUCTOR]
