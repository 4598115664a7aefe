"""Checks one command. Whatever goes wrong in it becomes a remark, and stops nothing else."""

from hcongr.budget import Interrupted
from hcongr.checking.goals import check_goal
from hcongr.checking.outcome import Judgement, Outcome, Remark
from hcongr.context.context import (
    BROKEN,
    MUTUAL,
    ONE_COMMAND,
    Binding,
    Context,
    Lemma,
    Section,
    Tag,
)
from hcongr.context.positions import SourceError
from hcongr.context.versions import Entry
from hcongr.elab import attributes, claims, commands, namespaces
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.first_order import first_order_variables
from hcongr.elab.notes import Notes
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.ematch.schemes import Scheme
from hcongr.kernel.checker import infer
from hcongr.kernel.errors import KernelError, LimitError, TooDeepError
from hcongr.kernel.meter import MAX_DEPTH, meter
from hcongr.kernel.terms import PROP
from hcongr.results import Severity
from hcongr.search.engine import Engine
from hcongr.search.lemmas import about_no_pattern
from hcongr.syntax.keywords import DATATYPES
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import Parsed
from hcongr.syntax.tree import (
    AttributeCommand,
    Check,
    Command,
    Declaring,
    Name,
    Names,
    NotationCommand,
    OpenCommand,
    SetOption,
    Variables,
)
from hcongr.theories.relations.tags import about_wrong_form


def check_if_first_order(
    engine: Engine, context: Context, tokens: Tokens, outcome: Outcome
) -> bool:
    """Check a command that needs no syntax tree. The answer is whether this is one."""
    scope = engine.scope
    scope.origin, scope.reads = outcome.origin, outcome.reads
    entries = first_order_variables(scope, context, tokens)
    scope.reads = None
    if entries is not None:
        outcome.entries, outcome.is_command = entries, True
    return entries is not None


def check_command(
    engine: Engine, context: Context, parsed: Parsed, outcome: Outcome, notes: Notes | None = None
) -> None:
    command, error = parsed.command, parsed.error
    scope = engine.scope
    scope.origin, scope.reads, scope.index.consulted = outcome.origin, outcome.reads, False
    if isinstance(command, Declaring) and claims.is_goal(command):
        outcome.judgement = Judgement(command)
    outcome.is_command = command is not None or error is not None
    inside = None if parsed.is_stray else error
    if context.notations.naming.in_mutual and isinstance(command, Declaring):
        outcome.entries = _broken(command, outcome)
        if outcome.judgement is None:  # the error at `mutual` stands for this one
            command = error = None
    if command is not None:
        e = TermElaborator(scope, context, notes)
        try:
            _run(engine, e, command, outcome, inside)
        except SourceError as fault:
            _fail(command, outcome, Remark(fault.start, fault.end, fault.message))
        except (KernelError, LimitError) as refusal:
            _fail(command, outcome, _at_head(command, str(refusal)))
        except (Interrupted, TooDeepError, MemoryError):
            raise
        except Exception as bug:  # compiled, one name cannot hold exceptions of two types
            _recover(engine, command, outcome, bug)
        outcome.remarks += [Remark(w.start, w.end, w.message, Severity.WARNING) for w in e.warnings]
        if command.is_for_next or command.keyword == MUTUAL:  # even if the command fails
            outcome.entries.insert(0, Section(ONE_COMMAND if command.is_for_next else MUTUAL))
    if error is not None and not any(r.message == error.message for r in outcome.remarks):
        outcome.remarks.append(Remark(error.start, error.end, error.message))
    if outcome.reads is not None and scope.index.consulted:
        outcome.reads.facts = True
    scope.reads = None


def _recover(engine: Engine, command: Command, outcome: Outcome, fault: Exception) -> None:
    message = f"internal error in hcongr: {fault!r}"
    if isinstance(fault, RecursionError):
        if meter.max_depth < MAX_DEPTH:
            raise fault
        message = "this is nested past the interpreter's limit"
    engine.reset()
    outcome.reads = None  # it is checked again after any edit
    _fail(command, outcome, _at_head(command, message))


def _at_head(command: Command, message: str) -> Remark:
    where = command.name if isinstance(command, Declaring) and command.name else command
    return Remark(where.start, where.end, message)


def _fail(command: Command, outcome: Outcome, remark: Remark) -> None:
    """Its names stay declared, so that nothing older is found under them by mistake."""
    outcome.remarks.append(remark)
    is_repeat = remark.message.endswith("is already declared")
    outcome.entries = [] if is_repeat else _broken(command, outcome)
    if outcome.judgement is not None and isinstance(command, Declaring):
        outcome.judgement = Judgement(command)
        outcome.judgement.message = remark.message


def _broken(command: Command, outcome: Outcome) -> list[Entry]:
    names: list[Name] = []
    if isinstance(command, Variables):
        names = [name for group in command.groups for name in group.names]
    elif isinstance(command, Declaring) and command.name is not None:
        prefix, parts = command.name.text, [member.name for member in command.members]
        if command.keyword in DATATYPES:
            parts.append(Name(command.start, "rec"))
        if command.keyword in ("structure", "class"):
            parts.append(command.constructor or Name(command.start, "mk"))
        names = [command.name, *[Name(part.start, f"{prefix}.{part.text}") for part in parts]]
    entries: list[Entry] = [Binding(n.text, BROKEN, PROP, outcome.origin, n.start) for n in names]
    for entry in entries:
        entry.lasting = isinstance(command, Declaring)
    return entries


def _run(
    engine: Engine, e: Elaborator, command: Command, outcome: Outcome, error: SourceError | None
) -> None:
    if isinstance(command, Variables):
        _variables(e, command, outcome)
    elif isinstance(command, Declaring):
        if outcome.judgement is not None and command.has_signature:
            check_goal(engine, e, command, outcome, error)
        elif error is not None:
            raise error
        else:
            outcome.entries = commands.declaration(e, command)
        _lint(command, outcome)
    elif error is not None:
        raise error
    elif isinstance(command, Names) and command.keyword == "#print":
        answer = commands.print_axioms(e, command.names[0])
        outcome.remarks.append(Remark(command.start, command.end, answer, Severity.INFORMATION))
    elif isinstance(command, Names):
        _sections(e.context, command, outcome)
    elif isinstance(command, OpenCommand):
        outcome.entries = namespaces.open_command(e, command)
    elif isinstance(command, AttributeCommand):
        outcome.entries = attributes.attribute_command(e, command)
    elif isinstance(command, SetOption):
        outcome.entries = commands.set_option(e, command)
    elif isinstance(command, NotationCommand):
        outcome.entries = commands.notation(e, command)
    elif isinstance(command, Check):
        answer = commands.check(e, command)
        outcome.remarks.append(Remark(command.start, command.end, answer, Severity.INFORMATION))
    if e.first_sorry is not None and outcome.judgement is None:
        where, message = e.first_sorry, "this uses `sorry`, so nothing that rests on it is proved"
        outcome.remarks.append(Remark(where.start, where.end, message, Severity.WARNING))


def _variables(e: Elaborator, command: Variables, outcome: Outcome) -> None:
    try:
        outcome.entries = commands.variables(e, command)
    except SourceError:
        if len(command.groups) == 1 or e.notes is not None:
            raise
        # One bad binder does not take the others with it.
        context = e.context
        for group in command.groups:
            alone, part = Variables([group]), Outcome(outcome.origin)
            try:
                part.entries = commands.variables(TermElaborator(e.scope, context), alone)
            except SourceError as fault:
                _fail(alone, part, Remark(fault.start, fault.end, fault.message))
            context = context.extended(part.entries)
            outcome.entries += part.entries
            outcome.remarks += part.remarks


def _sections(context: Context, command: Names, outcome: Outcome) -> None:
    name = command.names[0].text if command.names else ""
    if command.keyword in ("section", "namespace"):
        outcome.entries = [Section(name, command.keyword == "namespace")]
    elif command.keyword == "end":
        if outcome.reads is not None:
            outcome.reads.section = True
        if context.section == ONE_COMMAND:
            raise command.error("expected a declaration after `in`")
        if context.outer is None:
            raise command.error("there is no `section` to end")
        if name and name != context.section:
            is_named = context.section not in ("", MUTUAL)
            expected = f"`end {context.section}`" if is_named else "`end` without a name"
            raise command.names[0].error(f"expected {expected}")
        outcome.ends_section = True


def _lint(command: Declaring, outcome: Outcome) -> None:
    for entry in outcome.entries:
        warning: str | None = None
        if isinstance(entry, Lemma) and not entry.patterns:
            binding = entry.binding
            if Scheme(binding, binding.term, infer(binding.term), []).lacks_pattern:
                warning = about_no_pattern(binding.name)
        elif isinstance(entry, Tag):
            warning = about_wrong_form(entry.kind, infer(entry.binding.term))
        if warning:
            outcome.remarks.append(_at_head(command, warning))
            outcome.remarks[-1].severity = Severity.WARNING
