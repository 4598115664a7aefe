"""What each name in a command stands for."""

from typing import Final, NamedTuple

from hcongr.checking.inspection import View
from hcongr.context.context import BROKEN, NOWHERE, Binding
from hcongr.context.resolution import candidates
from hcongr.context.scope import Scope
from hcongr.document import Document
from hcongr.editor.binder_scan import BEFORE_NEW_NAME, Guess, guess_binders
from hcongr.editor.memo import meaning_key, remembered
from hcongr.editor.position import Subject
from hcongr.elab.notes import Mention, Notes
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import PROP
from hcongr.results import Span
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import is_name
from hcongr.syntax.tree import Abstraction, Declaring

_WITHOUT_TERMS: Final = ("section", "namespace", "open", "end", "universe", "set_option")
_BEFORE_OTHER_NAME: Final = ("by", "<;>", "|", "@[", "Type", "Sort", ".{")


class Identity(NamedTuple):
    """What identifies a declared name, however often its command is elaborated."""

    origin: int
    token: int
    name: str


class Use(NamedTuple):
    """A name, or a part of a dotted one. The offsets are into its command."""

    start: int
    end: int
    token: int
    binding: Binding
    declares: bool
    is_qualifier: bool  # as `Tree` is in `Tree.node`

    @property
    def identity(self) -> Identity:
        return identity_of(self.binding)

    def span(self, command_start: int) -> Span:
        return Span(command_start + self.start, command_start + self.end)


def identity_of(binding: Binding) -> Identity:
    """A binding's identity. A structure's field `x` and its projection `Point.x` share one."""
    if binding.origin == NOWHERE:
        return Identity(NOWHERE, 0, binding.name)
    return Identity(binding.origin, binding.token, binding.name.rpartition(".")[2])


def uses_in(engine: Engine, view: View, notes: Notes) -> list[Use]:
    """The uses of names in a command, in the order of the text."""
    engine.scope.move(view.before.entries)
    words = view.tokens.words
    mentions = {
        (m.token, m.offset): m
        for m in notes.mentions
        if words[m.token].startswith(m.text, m.offset)
    }
    if notes.has_gaps:
        mentions = _guessed(engine.scope, view) | mentions
    declared = {identity_of(m.binding): m.binding for m in mentions.values() if m.declares}
    if view.is_checked:
        lasting = [e for e in view.checked.outcome.entries if isinstance(e, Binding) and e.lasting]
        declared |= {identity_of(b): b for b in lasting if b.role != BROKEN}
    uses: list[Use] = []
    for _, mention in sorted(mentions.items()):
        meter.tick()
        binding = mention.binding
        if _is_pattern_variable(view, binding):
            binding = _quantified(view, binding.name, declared) or binding
        uses += _parts(engine.scope, view, mention, declared.get(identity_of(binding), binding))
    return uses


def uses_at(engine: Engine, document: Document, index: int) -> list[Use]:
    """`uses_in` the command `index`, which must be checked."""
    checked = document.script.split().commands[index]

    def work() -> list[Use]:
        try:
            view = View(document.script, index)
            notes = checked.outcome.notes_in(checked.before) or view.fresh_notes(engine)
            return uses_in(engine, view, notes)
        except LimitError:
            return []

    return remembered(document, "names", meaning_key(checked), work)


def use_under(uses: list[Use], view: View, offset: int) -> Use | None:
    """The name that holds `offset`, or else the one that ends there."""
    touched = [use for use in uses if use.start <= offset - view.start <= use.end]
    return touched[-1] if touched else None


def subject_named(view: View, notes: Notes, use: Use) -> Subject | None:
    """The term for the name by itself, without any arguments."""
    term = None if use.binding.role == BROKEN else notes.finished(use.binding.term)
    if term is None:
        return None
    context = notes.context_at(notes.link_at(use.token), view.before)
    return Subject(use.span(view.start), term, context)


def _parts(scope: Scope, view: View, mention: Mention, binding: Binding) -> list[Use]:
    """The uses in a dotted name: the last part is the binding, and the others qualify it."""
    token = mention.token
    start, end = view.tokens.span(token, token + 1)
    # The words are normalised, so only their dots can be matched with the text.
    written = view.checked.text[start:end].split(".")
    skipped = view.tokens.words[token].count(".", 0, mention.offset)
    start += sum(len(part) + 1 for part in written[:skipped])
    parts = mention.text.split(".")
    uses: list[Use] = []
    end = start - 1
    for count in range(1, len(parts) + 1):
        end += len(written[skipped + count - 1]) + 1
        if count == len(parts):
            uses.append(Use(start, end, token, binding, mention.declares, False))
        elif binding.lasting:
            # A namespace that is no declaration has no use of its own.
            qualifier = binding.name.rsplit(".", len(parts) - count)[0]
            if owner := _declaration(scope, qualifier):
                uses.append(Use(start, end, token, owner, False, True))
            start = end + 1
    return uses


def _declaration(scope: Scope, name: str) -> Binding | None:
    return next((binding for binding in scope.homonyms(name) if binding.lasting), None)


def _resolved(scope: Scope, view: View, name: str) -> Binding | None:
    return next(iter(candidates(scope, view.before.notations.naming, name)), None)


def _is_pattern_variable(view: View, binding: Binding) -> bool:
    """Whether it is a pattern's own copy of one of the statement's variables."""
    command = view.command
    return command is not None and (binding.origin, binding.token) == (view.origin, command.start)


def _quantified(view: View, name: str, declared: dict[Identity, Binding]) -> Binding | None:
    statement = view.command.type if isinstance(view.command, Declaring) else None
    found = None
    while isinstance(statement, Abstraction) and statement.former == "∀":
        for group in statement.groups:
            for binder in group.names:
                found = declared.get(Identity(view.origin, binder.start, name), found)
        statement = statement.body
    return found


def _guessed(scope: Scope, view: View) -> dict[tuple[int, int], Mention]:
    words = view.tokens.words
    if words[0] in _WITHOUT_TERMS:
        return {}
    binders: dict[str, list[Guess]] = {}
    for guess in guess_binders(words):
        binders.setdefault(words[guess.token], []).append(guess)
    found: dict[tuple[int, int], Mention] = {}
    for token, word in enumerate(words):
        meter.tick()
        previous = words[token - 1] if token else ""
        if not is_name(word) or previous in _BEFORE_OTHER_NAME:
            continue
        if previous in BEFORE_NEW_NAME or any(g.token == token for g in binders.get(word, [])):
            found[token, 0] = Mention(token, 0, word, _unknown(view, token), True)
            continue
        while word:  # `h.symm` is at least a use of `h`
            bound = [g.token for g in binders.get(word, []) if g.start <= token < g.end]
            binding = _unknown(view, bound[-1]) if bound else _resolved(scope, view, word)
            if binding is not None:
                found[token, 0] = Mention(token, 0, word, binding, False)
                break
            word = word.rpartition(".")[0]
    return found


def _unknown(view: View, token: int) -> Binding:
    return Binding(view.tokens.words[token], BROKEN, PROP, view.origin, token)
