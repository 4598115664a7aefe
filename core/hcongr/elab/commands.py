"""What each command adds to the context. Goals are only stated here, and proved elsewhere."""

from hcongr.context import options
from hcongr.context.cases import ByCases
from hcongr.context.constants import axioms_of
from hcongr.context.context import (
    AXIOM,
    BROKEN,
    CONSTRUCTOR,
    DEFINITION,
    LET,
    NOWHERE,
    SHADOWED,
    VARIABLE,
    Binding,
    Datatype,
    Fact,
    NewNotation,
    Operator,
    Setting,
    as_local,
    generic,
)
from hcongr.context.index import conclusion_of
from hcongr.context.naming import AUTO_IMPLICIT
from hcongr.context.user_axioms import ASSUMED, assumed_by, record_family
from hcongr.context.versions import Entry
from hcongr.elab.attributes import entries_for, entries_for_type
from hcongr.elab.attributes import written_patterns as written_patterns
from hcongr.elab.autobound import enter_auto_bound
from hcongr.elab.binders import bind_group
from hcongr.elab.coercions import type_name
from hcongr.elab.datatypes import declare_datatype
from hcongr.elab.definitions import functions
from hcongr.elab.definitions.equation_lemmas import equation_lemmas
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.generalisation import Signature, section_variables, signature_of, universes_of
from hcongr.elab.inhabitants import inhabitant
from hcongr.elab.polymorphism import separated
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.declarations import Definition
from hcongr.kernel.declare import axiom, definition, opaque
from hcongr.kernel.substitution import forall, function
from hcongr.kernel.terms import (
    ADMITTED,
    HAS_HOLE,
    HAS_LOCAL,
    Local,
    Sort,
    Term,
    apply,
    args_of,
    sort,
)
from hcongr.syntax.keywords import DATATYPES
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
    drafts = enter_auto_bound(e, command.groups, None)
    flags = HAS_HOLE if drafts else 0
    for group in command.groups:
        bindings = bind_group(e, group, True)
        drafts += bindings
        for binding in bindings:
            flags |= binding.term.flags
        if group is not command.groups[-1] or e.notes is not None:
            for binding in bindings:
                e.enter(binding, group.end)
    if flags & HAS_HOLE or e.postponed or e.stuck_levels:
        e.conclude(command)
        for binding in e.auto_bound:
            _prefer_type(e, as_local(binding).type)
        signature = Signature(e, drafts, command)
        signature.finish([])
        drafts = signature.bindings()
    return [*drafts]


def _prefer_type(e: Elaborator, kind: Term) -> None:
    """A variable's universe is fixed for its whole section, and most uses need a `Type`."""
    if isinstance(e.resolve(kind), Sort):
        e.unify(kind, sort(levels.plus(e.fresh_level(), 1)))


def set_option(e: Elaborator, command: SetOption) -> list[Entry]:
    name, value = command.name.text, command.value.value
    if name == AUTO_IMPLICIT:
        if value > 1:
            raise command.value.error(f"`{name}` must be `true` or `false`")
        return [Setting(name, value)]
    try:
        options.changed(e.context.options, {name: value})
    except ValueError as error:
        if name in options.DEFAULTS:
            raise command.value.error(str(error)) from None
        raise command.name.error(f"{error}, {AUTO_IMPLICIT}") from None
    return [Setting(name, value)]


def check(e: Elaborator, command: Check) -> str:
    subject = command.subject
    binding = e.find(subject.text) if isinstance(subject, Name) else None
    if isinstance(subject, Name) and binding is not None and subject.levels is None:
        return f"{subject.text} : {e.show(infer(e.lookup(subject).term))}"
    term = closed_term(e, subject)
    return f"{e.show(term)} : {e.show(e.resolve(infer(term)))}"


def print_axioms(e: Elaborator, name: Name) -> str:
    binding = e.lookup(name)
    term = binding.term
    names = axioms_of(term) + assumed_by([term]) + (["sorry"] if term.flags & ADMITTED else [])
    if not names:
        return f"`{binding.name}` does not depend on any axioms"
    return f"`{binding.name}` depends on axioms: [{', '.join(names)}]"


def closed_term(e: Elaborator, syntax: Expr) -> Term:
    return Signature(e, [], syntax).finish([e.term(syntax, None)])[0]


def notation(e: Elaborator, command: NotationCommand) -> list[Entry]:
    """A name is kept as it is, so that each use infers its own implicit arguments."""
    written = command.meaning
    if isinstance(written, Name) and e.find(written.text) is not None:
        meaning = e.lookup(written)
    else:
        meaning = Binding(command.symbol, LET, closed_term(e, written))
    operator = Operator(command.keyword, command.precedence, command.symbol, meaning)
    earlier = e.context.notations.current(command.keyword, command.symbol)
    if earlier is not None and earlier.operands == operator.operands and not earlier.is_hidable:
        operator.overloads = earlier
    return [NewNotation(operator, not command.is_local and not meaning.term.flags & HAS_LOCAL)]


def declaration(e: Elaborator, command: Declaring) -> list[Entry]:
    """An axiom, a definition, an instance or a datatype."""
    if command.keyword in DATATYPES:
        return _datatype(e, command)
    signature = signature_of(e, command)
    type = e.fresh_type(command, "the type") if command.type is None else e.type(command.type)
    patterns = written_patterns(e, command, type)
    terms = [type, *patterns]
    if command.value is not None:
        if command.type is not None:
            e.resume(True)
        terms += functions.check_body(e, command, signature, type)
    terms = signature.finish(terms)
    own = signature.variables()
    outer = section_variables(e.scope, own, terms)
    name = name_of(e, command)
    closed = forall(outer + own, terms[0])
    if command.keyword == "opaque":
        value = function(outer + own, terms[-1]) if command.value else _witness(e, command, closed)
        universes = universes_of(command.universes, [closed, value])
        declared = generic(opaque(name, universes, closed, value))
    elif command.value is None:
        mark = 0 if e.scope.origin == NOWHERE else ASSUMED
        declared = generic(axiom(name, universes_of(command.universes, [closed]), closed, mark))
    else:
        value = function(own, terms[-1])
        universes = universes_of(command.universes, [closed, *outer, value])
        itself = terms[1 + len(patterns) : -1] or [Local(name, forall(own, terms[0]))]
        defined = functions.define(e, command, itself[0], outer, universes, value)
        declared = generic(_general(defined, command, outer))
    role = AXIOM if command.keyword in ("axiom", "opaque") else DEFINITION
    binding = Binding(name, role, declared, e.scope.origin, (command.name or command).start)
    binding.is_fact = command.keyword == "axiom" and is_proposition(closed)
    entries = publish(e, command, binding, outer + own, terms[1 : 1 + len(patterns)])
    if binding.is_instance and e.scope.origin != NOWHERE and _gives_numerals_of_nat(e, closed):
        e.warn(command, "a numeral of type `Nat` is always that number, whatever the instances")
    if binding.is_fact and outer:
        entries.append(Fact(binding, apply(declared, list(outer))))
    return entries


def _gives_numerals_of_nat(e: Elaborator, type: Term) -> bool:
    result = conclusion_of(type)
    return type_name(e, result) == "OfNat" and type_name(e, args_of(result)[0]) == "Nat"


def _general(declared: Definition, command: Declaring, section: list[Local]) -> Definition:
    """Equations and patterns are stated at the universes as they are, so those stay."""
    if isinstance(declared, ByCases) or any(a.patterns for a in command.attributes):
        return declared
    type, value = separated(section, declared.type, declared.value)
    if type is declared.type:
        return declared
    return definition(declared.name, universes_of(command.universes, [type, value]), type, value)


def _datatype(e: Elaborator, command: Declaring) -> list[Entry]:
    assert command.name is not None
    entries = declare_datatype(e, command, command.name)
    bindings = [entry for entry in entries if isinstance(entry, Binding)]
    require_new(e, command, [binding.name for binding in bindings])
    datatype = next(entry for entry in entries if isinstance(entry, Datatype))
    record_family(datatype.family)
    derived = _derived(e, command, datatype, entries)
    bindings[0].is_protected = command.is_protected
    constructors = [binding for binding in bindings if binding.role == CONSTRUCTOR]
    return entries + derived + entries_for_type(command.attributes, bindings[0], constructors)


def _derived(e: Elaborator, command: Declaring, type: Datatype, own: list[Entry]) -> list[Entry]:
    for name in command.derived:
        if name.text == "DecidableEq":
            # It cites the prelude as it is imported, and the prelude needs this module.
            from hcongr.elab.definitions.deriving import decidable_equality

            return [*decidable_equality(e, e.context.extended(own), type.family, name)]
    return []


def _witness(e: Elaborator, command: Declaring, type: Term) -> Term:
    found = inhabitant(e.scope.index, type, [])
    if found is None:
        advice = "give one after `:=`, or use `axiom`"
        raise (command.type or command).error(f"`opaque` needs a member of this type; {advice}")
    return found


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
        earlier = [b for b in e.scope.homonyms(name) if b.origin and b.role != BROKEN]
        if name in seen or any(b.lasting for b in earlier):
            raise where.error(f"`{name}` is already declared")
        if any(b.role == VARIABLE and b.origin != e.scope.origin for b in earlier):
            e.warn(where, f"this hides the variable `{name}`, where in Lean the variable hides it")
        seen.add(name)


def publish(
    e: Elaborator, command: Declaring, binding: Binding, bound: list[Local], patterns: list[Term]
) -> list[Entry]:
    """The entries of a declaration that is generalised over `bound`, with its attributes."""
    e.announce(binding, command.name)
    closed = [function(bound, pattern) for pattern in patterns]
    equations = equation_lemmas(binding)
    return [binding, *equations, *entries_for(command, binding, closed, equations)]
