"""Commands. Parsing always gives an answer: as much of a tree as was read, and the errors."""

import unicodedata
from typing import Final

from hcongr.context.naming import qualified
from hcongr.context.notation import MAX, Notations
from hcongr.context.positions import SourceError
from hcongr.kernel.terms import EXPLICIT
from hcongr.syntax.annotations import parse_attributes
from hcongr.syntax.keywords import (
    DATATYPES,
    DECLARATIONS,
    FIXITIES,
    GOALS,
    MODIFIERS,
    PUNCTUATION,
    SPELLINGS,
    UNRESERVED_COMMANDS,
    UNSUPPORTED_MODIFIERS,
    WORDS,
)
from hcongr.syntax.lexer import END, UNCLOSED_COMMENT, Tokens, is_name
from hcongr.syntax.proofs import THEN_ALL
from hcongr.syntax.term_parser import TermParser
from hcongr.syntax.tree import (
    Assignments,
    Attribute,
    AttributeCommand,
    Check,
    Command,
    Declaring,
    Expr,
    Member,
    Name,
    Names,
    NotationCommand,
    Number,
    OpenCommand,
    SetOption,
    Variables,
)

_TRUTH_VALUES: Final = ("false", "true")


class Parsed:
    def __init__(
        self, command: Command | None, error: SourceError | None, breaks: list[int]
    ) -> None:
        self.command = command
        self.error = error
        self.breaks = breaks
        self.is_stray = False  # the command is complete, and the error lies after it


def parse_command(tokens: Tokens, notations: Notations) -> Parsed:
    parsed = _CommandParser(tokens, notations).parse(-1)
    if parsed.error is not None and parsed.command is not None:
        if tokens.words[parsed.error.start] == "deriving" and isinstance(parsed.command, Declaring):
            parsed.is_stray = parsed.command.is_complete  # the type stands without it
            return parsed
        # A stray line, such as one with a misspelt keyword, may have run into a complete command.
        retried = _CommandParser(tokens, notations).parse(0)
        command = retried.command
        is_complete = command is not None and (
            not isinstance(command, Declaring) or command.is_complete
        )
        error = retried.error
        if (
            is_complete
            and error
            and error.start in retried.breaks + _line_start(tokens, error.start)
        ):
            word = tokens.words[error.start]
            if is_name(word) or word[0] == "#" or word == UNCLOSED_COMMENT or _is_goal(command):
                retried.is_stray = True
                retried.breaks.append(error.start)
                return retried
    return parsed


def _line_start(tokens: Tokens, index: int) -> list[int]:
    is_first = tokens.words[index] != END and tokens.column(index) == 0
    return [index] if is_first or tokens.words[index] == UNCLOSED_COMMENT else []


def _is_goal(command: Command | None) -> bool:
    """Nothing that follows can change its statement, where `A ⊕ B` must not be cut to `A`."""
    return command is not None and command.keyword in GOALS


def parse_term(tokens: Tokens, notations: Notations) -> Expr:
    parser = TermParser(tokens, notations)
    term = parser.term()
    if parser.word != END:
        raise parser.unexpected("the end of the term")
    return term


class _CommandParser(TermParser):
    def __init__(self, tokens: Tokens, notations: Notations) -> None:
        super().__init__(tokens, notations)
        self._command: Command | None = None

    def parse(self, margin: int) -> Parsed:
        self.margin = margin
        try:
            if self.word != END:
                self._read_command()
            if self.word != END:
                raise self._not_a_command()
        except SourceError as error:
            return Parsed(self._command, error, self.breaks)
        return Parsed(self._command, None, self.breaks)

    def _not_a_command(self) -> SourceError:
        if self.word in UNRESERVED_COMMANDS:
            return self.unsupported(f"`{self.word}`", UNRESERVED_COMMANDS[self.word])
        return self.unexpected("a command")

    def _read_command(self) -> None:
        keyword = self.word
        if self.accept("variable"):
            self._variables()
        elif keyword in ("universe", "section", "namespace", "end") or self.words[:2] == [
            "noncomputable",
            "section",
        ]:
            self._names()
        elif self.accept("open"):
            self._open()
        elif self.accept("set_option"):
            self._set_option()
        elif self.accept("attribute"):
            self.expect("[")
            self._command = AttributeCommand(parse_attributes(self), self._name_run())
        elif self.accept("#check"):
            self._command = Check(self.term())
        elif self.accept("#print"):
            if not self.accept("axioms"):
                raise self.unsupported("`#print` without `axioms`", "use `#check`")
            self._command = Names("#print", [self.name()])
        elif keyword == "mutual":
            self._command = Names(keyword, [])
            raise self._not_a_command()
        elif keyword in FIXITIES or (keyword == "local" and self.words[1] in FIXITIES):
            self._notation(self.accept("local"))
        else:
            self._declaration()

    def _name_run(self) -> list[Name]:
        """One name or more."""
        names = [self.name()]
        while self.at_name() and not self.at_margin():
            names.append(self.take_name())
        return names

    def _names(self) -> None:
        self.accept("noncomputable")
        keyword = self.word
        self.advance()
        if keyword == "universe":
            self._command = Names(keyword, self._name_run())
        else:
            is_named = keyword == "namespace" or (self.at_name() and not self.at_margin())
            self._command = Names(keyword, [self.name()] if is_named else [])

    def _open(self) -> None:
        command = self._command = OpenCommand()
        command.is_for_next = self._ends_with_in()
        if self.word in UNSUPPORTED_MODIFIERS:
            raise self.unsupported(f"`open {self.word}`", "no notation belongs to a namespace")
        with self.until("in", "hiding", "renaming"):
            command.namespaces = self._name_run()
            if len(command.namespaces) == 1 and self.accept("hiding"):
                command.hiding = self._name_run()
            elif len(command.namespaces) == 1 and self.accept("("):
                command.only = self._name_run()
                self.expect(")")
        if self.word == "renaming":
            raise self.unsupported("`open … renaming`", "use `abbrev`")
        command.is_for_next = self.accept("in") or command.is_for_next

    def _ends_with_in(self) -> bool:
        """Even a command with an error must not outlast the next one, if it says so."""
        return self.words[-2] == "in"

    def _set_option(self) -> None:
        name = self.name()
        if self.word in _TRUTH_VALUES:
            value = Number(self.index, _TRUTH_VALUES.index(self.word))
            self.advance()
        elif self.at_number():
            value = self.number()
        else:
            raise self.unexpected("a number, `true` or `false`")
        self._command = SetOption(name, value)
        self._command.is_for_next = self.accept("in")

    def _variables(self) -> None:
        command = self._command = Variables([])
        command.is_for_next = self._ends_with_in()
        while self.word in ("(", "{", "["):
            command.groups.append(self.group())
        command.is_for_next = self.accept("in") or command.is_for_next
        if not command.groups:
            raise self.unexpected("a binder such as `(x : A)`")
        if all(group.type is None for group in command.groups):
            first, command.groups = command.groups[0], []  # the names keep their meaning
            raise first.error("changing a variable's brackets is not supported; give its type")

    def _notation(self, is_local: bool) -> None:
        fixity = self.word
        self.advance()
        self.expect(":")
        precedence = MAX if self.accept("max") else min(self.number().value, MAX)
        if not (self.word.startswith('"') and len(self.word) > 1):
            raise self.unexpected('a symbol in quotes, such as `" + "`')
        symbol = unicodedata.normalize("NFC", self.word[1:-1].strip())
        if symbol not in ("==", "!="):
            symbol = SPELLINGS.get(symbol, symbol)
        if len(symbol.split()) != 1 or symbol[0] in "0123456789.#" or len(symbol) > 40:
            raise self.error("a symbol must be one short token that does not start like a number")
        is_reserved = symbol in WORDS or (symbol in PUNCTUATION and symbol != THEN_ALL)
        if is_reserved or "--" in symbol or "/-" in symbol:
            raise self.error(f"`{symbol}` is reserved and cannot be a notation")
        self.advance()
        self.expect("=>")
        self._command = NotationCommand(fixity, precedence, symbol, self.term(), is_local)

    def _declaration(self) -> None:
        attributes: list[Attribute] = []
        while self.accept("@["):
            attributes += parse_attributes(self)
        is_protected = False
        while self.word in MODIFIERS:
            if self.word == "local" and self.words[self.index + 1] == "instance":
                raise self.unsupported("`local instance`", "leave out `local`")
            is_protected = is_protected or self.word == "protected"
            self.advance()
        keyword = self.word
        if keyword not in DECLARATIONS:
            raise self.unexpected("a declaration") if self.index else self._not_a_command()
        command = self._command = Declaring(keyword, self.index, attributes)
        command.is_protected = is_protected
        self.advance()
        if keyword == "class" and self.word == "inductive":
            raise self.unsupported("`class inductive`", "use `inductive`, and `[…]` binders")
        command.words = self.words
        self._signature(command)
        if keyword == "inductive":
            self._constructors(command)
        elif keyword in ("structure", "class"):
            self._fields(command)
        elif keyword != "axiom" and (keyword != "opaque" or self.word == ":="):
            command.value = self._value()
        command.is_complete = True
        if keyword in DATATYPES and self.word == "deriving":
            self._deriving(command)
        elif self.word == "where":
            raise self.unsupported("a definition after `where`", "make it a `def` of its own")

    def _deriving(self, command: Declaring) -> None:
        """Nothing here is printed or run, so `Repr` asks for nothing."""
        start = self.index
        self.advance()
        while not command.derived or self.accept(","):
            command.derived.append(self.name())
        if any(name.text not in ("DecidableEq", "Repr") for name in command.derived):
            self.go_to(start)
            raise self.unsupported("`deriving` a class but `DecidableEq`", "declare the instance")

    def _signature(self, command: Declaring) -> None:
        keyword = command.keyword
        if keyword != "example" and (keyword != "instance" or self.at_name()):
            command.name = self.name()
            command.name.text = qualified(self.notations.naming.namespace, command.name.written)
            if self.accept(".{"):
                command.universes.append(self.name().text)
                while self.accept(","):
                    command.universes.append(self.name().text)
                self.expect("}")
        self.groups(command.groups)
        if self.accept(":"):
            command.type = self.term()
        elif keyword in GOALS or keyword in ("axiom", "instance", "opaque"):
            raise self.unexpected("`:`")
        # Before anything else, the type may have been cut short.
        command.has_signature = self.word in (":=", "where", "|", "by", END)

    def _value(self) -> Expr:
        start = self.index
        if self.accept("where"):
            fields: list[tuple[Name, Expr]] = []
            outer = self.margin
            while self.at_name():
                self.margin = self.tokens.column(self.index)
                fields.append(self.assignment())
                self.accept(";")
            self.margin = outer
            return Assignments(start, self.index, fields)
        return self.value()

    def _constructors(self, command: Declaring) -> None:
        self.accept("where")
        while self.accept("|"):
            name = self.name()
            groups = self.groups()
            type = self.term() if self.accept(":") else None
            command.members.append(Member(name, groups, type, EXPLICIT))

    def _fields(self, command: Declaring) -> None:
        if not self.accept("where") and not self.accept(":="):
            if self.word == "extends":
                raise self.unexpected("`where`")
            return
        if self.at_name() and self.words[self.index + 1] == "::":
            command.constructor = self.take_name()
            self.advance()
        outer = self.margin
        while (self.at_name() or self.word in ("(", "{", "[")) and not self.at_margin():
            if self.at_name():
                self.margin = self.tokens.column(self.index)
                names = [self.take_name()]
                while self.at_name():
                    names.append(self.take_name())
                groups = self.groups()
                self.expect(":")
                type = self.term()
                command.members += [Member(name, groups, type, EXPLICIT) for name in names]
                self.margin = outer
            else:
                group = self.group()
                if not group.names:
                    raise group.error("a field needs a name")
                command.members += [Member(n, [], group.type, group.mode) for n in group.names]
            if self.word == ":=":
                raise self.unsupported("a default value", "give every field")
