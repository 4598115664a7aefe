"""What each command adds to the context. Goals are only stated here, and proved elsewhere."""

from hcongr.context import options
from hcongr.context.context import (
    AXIOM,
    BROKEN,
    DEFINITION,
    LET,
    SHADOWED,
    Binding,
    Fact,
    Lemma,
    NewNotation,
    Operator,
    Section,
    Setting,
    as_local,
    generic,
)
from hcongr.context.versions import Entry, Link
from hcongr.elab.binders import bind_group
from hcongr.elab.datatypes import declare_datatype
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.signatures import Signature, section_variables, signature_of, universes_of
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.declare import axiom, definition
from hcongr.kernel.substitution import forall, function, instantiate
from hcongr.kernel.terms import HAS_HOLE, HAS_LOCAL, Local, Pi, Term, apply
from hcongr.syntax.tree import (
    Check,
    Declaring,
    Expr,
    Name,
    NotationCommand,
    SetOption,
    Variables,
)


def variables(e: Elaborator, command: Variables) -> list[Entry]:
    drafts: list[Binding] = []
    flags = 0
    for group in command.groups:
        bindings = bind_group(e, group)
        drafts += bindings
        for binding in bindings:
            flags |= binding.term.flags
        if group is not command.groups[-1] or e.notes is not None:
            for binding in bindings:
                e.enter(binding, group.end)
    if flags & HAS_HOLE or e.postponed or e.stuck_levels:
        signature = Signature(e, drafts, command)
        signature.finish([])
        drafts = signature.bindings()
    return [*drafts]


def section(names: list[Name]) -> list[Entry]:
    return [Section(names[0].text if names else "")]


def set_option(e: Elaborator, command: SetOption) -> list[Entry]:
    name, value = command.name.text, command.value.value
    try:
        options.changed(e.context.options, {name: value})
    except ValueError as error:
        where = command.value if name in options.DEFAULTS else command.name
        raise where.error(str(error)) from None
    return [Setting(name, value)]


def check(e: Elaborator, command: Check) -> str:
    subject = command.subject
    binding = e.scope.find(subject.text) if isinstance(subject, Name) else None
    if isinstance(subject, Name) and binding is not None and subject.levels is None:
        return f"{subject.text} : {e.show(infer(e.lookup(subject).term))}"
    term = closed_term(e, subject)
    return f"{e.show(term)} : {e.show(e.resolve(infer(term)))}"


def closed_term(e: Elaborator, syntax: Expr) -> Term:
    return Signature(e, [], syntax).finish([e.term(syntax, None)])[0]


def notation(e: Elaborator, command: NotationCommand) -> list[Entry]:
    """A name is kept as it is, so that each use infers its own implicit arguments."""
    written = command.meaning
    if isinstance(written, Name) and e.scope.find(written.text) is not None:
        meaning = e.lookup(written)
    else:
        meaning = Binding(command.symbol, LET, closed_term(e, written))
    operator = Operator(command.keyword, command.precedence, command.symbol, meaning)
    earlier = e.context.notations.current(command.keyword, command.symbol)
    if earlier is not None and earlier.operands == operator.operands:
        operator.overloads = earlier
    return [NewNotation(operator, not meaning.term.flags & HAS_LOCAL)]


def declaration(e: Elaborator, command: Declaring) -> list[Entry]:
    """An axiom, a definition, an instance or a datatype."""
    if command.keyword in ("inductive", "structure", "class"):
        assert command.name is not None
        for attribute in command.attributes:
            raise attribute.error(f"`@[{attribute.name}]` cannot be put on a type")
        entries = declare_datatype(e, command, command.name)
        require_new(e, command, [b.name for b in entries if isinstance(b, Binding)])
        return entries
    signature = signature_of(e, command)
    type = e.fresh_type(command, "the type") if command.type is None else e.type(command.type)
    patterns = written_patterns(e, command, type)
    terms = [type, *patterns]
    if command.value is not None:
        if command.type is not None:
            e.resume(True)
        terms.append(e.check(command.value, type))
    terms = signature.finish(terms)
    own = signature.variables()
    outer = section_variables(e.scope, own, terms)
    name = name_of(e, command)
    closed = forall(outer + own, terms[0])
    if command.value is None:
        declared = generic(axiom(name, universes_of(command.universes, [closed]), closed))
    else:
        value = function(outer + own, terms[-1])
        declared = generic(
            definition(name, universes_of(command.universes, [closed, value]), closed, value)
        )
    role = AXIOM if command.value is None else DEFINITION
    binding = Binding(name, role, declared, e.scope.origin, (command.name or command).start)
    binding.is_fact = role == AXIOM and is_proposition(closed)
    entries = publish(e, command, binding, outer + own, terms[1 : 1 + len(patterns)])
    if binding.is_fact and outer:
        entries.append(Fact(binding, apply(declared, list(outer))))
    return entries


def name_of(e: Elaborator, command: Declaring) -> str:
    if command.name is None:
        return e.scope.unused("inst")
    require_new(e, command, [command.name.text])
    return command.name.text


def require_new(e: Elaborator, command: Declaring, names: list[str]) -> None:
    where = command.name or command
    seen: set[str] = set()
    for name in names:
        if SHADOWED in name:
            raise where.error(f"`{SHADOWED}` marks a shadowed name, and cannot be declared")
        earlier = [b for b in e.scope.homonyms(name) if b.lasting and b.origin]
        if name in seen or any(b.role != BROKEN for b in earlier):
            raise where.error(f"`{name}` is already declared")
        seen.add(name)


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


def publish(
    e: Elaborator, command: Declaring, binding: Binding, bound: list[Local], patterns: list[Term]
) -> list[Entry]:
    """The entries of a declaration that is generalised over `bound`, with its attributes."""
    e.announce(binding, command.name)
    names = [attribute.name for attribute in command.attributes]
    binding.is_instance = command.keyword == "instance" or "instance" in names
    if "ematch" not in names:
        return [binding]
    if not is_proposition(infer(binding.term)):
        raise command.attributes[0].error("`@[ematch]` needs a proposition")
    closed = [function(bound, pattern) for pattern in reversed(patterns)]
    grouped = [[closed.pop() for _ in p] for a in command.attributes for p in a.patterns]
    return [binding, Lemma(binding, grouped)]
