"""Syntax trees. Positions are token numbers within the command, so spacing never changes them."""

from itertools import pairwise

from hcongr.context.notation import Notation
from hcongr.context.positions import TokenRange


class Syntax(TokenRange):
    """A node of a syntax tree."""


class LevelSyntax(Syntax):
    """A universe level as written.

    `head` is a name, `_`, `max`, `imax`, or empty for zero; `offset` is added to it.
    """

    def __init__(
        self, start: int, end: int, head: str, operands: "list[LevelSyntax]", offset: int
    ) -> None:
        super().__init__(start, end)
        self.head = head
        self.operands = operands
        self.offset = offset


class Expr(Syntax):
    pass


class Name(Expr):
    def __init__(self, token: int, text: str) -> None:
        super().__init__(token, token + 1)
        self.text = text  # for a declaration, with the namespace around it
        self.written = text
        self.explicit = False  # `@name`
        self.levels: list[LevelSyntax] | None = None  # `name.{u, v}`


class Number(Expr):
    def __init__(self, token: int, value: int) -> None:
        super().__init__(token, token + 1)
        self.value = value


class Quoted(Expr):
    """A string or a character."""

    def __init__(self, token: int, codes: list[int], is_string: bool) -> None:
        super().__init__(token, token + 1)
        self.codes = codes
        self.is_string = is_string


class Dotted(Expr):
    """`.name`, in the namespace of the expected type."""

    def __init__(self, token: int, name: str) -> None:
        super().__init__(token, token + 1)
        self.name = name


class Hole(Expr):
    pass


class Sorry(Expr):
    pass


class Universe(Expr):
    def __init__(self, start: int, end: int, level: LevelSyntax) -> None:
        super().__init__(start, end)
        self.level = level


class Application(Expr):
    def __init__(self, start: int, end: int, fn: Expr, args: list[Expr]) -> None:
        super().__init__(start, end)
        self.fn = fn
        self.args = args


class NamedArgument(Expr):
    """`(name := value)`, among the arguments of an application."""

    def __init__(self, start: int, end: int, name: Name, value: Expr) -> None:
        super().__init__(start, end)
        self.name = name
        self.value = value


class Conditional(Expr):
    """`if`, `if h :` or `bif`, as the prelude's function `ite`, `dite` or `cond` is applied."""

    def __init__(self, start: int, end: int, function: str, args: list[Expr]) -> None:
        super().__init__(start, end)
        self.function = function
        self.args = args


class Operation(Expr):
    def __init__(
        self, start: int, end: int, token: int, notation: Notation, args: list[Expr]
    ) -> None:
        super().__init__(start, end)
        self.token = token  # of the operator
        self.notation = notation
        self.args = args
        self.is_beside_arrow = False  # it is one side of a `→`, without brackets
        self.is_grouped = False  # its operands are final, whatever precedences its symbol has


class Field(Expr):
    """`subject.name`, where the name may be a position."""

    def __init__(self, start: int, end: int, subject: Expr, name: str) -> None:
        super().__init__(start, end)
        self.subject = subject
        self.name = name


class Ascription(Expr):
    """`(value : type)`, which only checks the value: it keeps its own type, if a synonym."""

    def __init__(self, start: int, end: int, value: Expr, type: Expr) -> None:
        super().__init__(start, end)
        self.value = value
        self.type = type


class Retyping(Ascription):
    """`show type from value`, or `let x : type := value`. Its type is the written one."""


class Bracketed(Expr):
    """`(a, b)`, `[a, b]` or `⟨a, b⟩`."""

    def __init__(self, start: int, end: int, bracket: str, items: list[Expr]) -> None:
        super().__init__(start, end)
        self.bracket = bracket
        self.items = items


class Group(Syntax):
    """Binders that share a type, such as `(x y : A)`. Those of `A → B` and `[C]` have no names."""

    def __init__(
        self, start: int, end: int, names: list[Name], type: Expr | None, mode: int
    ) -> None:
        super().__init__(start, end)
        self.names = names
        self.type = type
        self.mode = mode


class Abstraction(Expr):
    """A binder with its body.

    `former` is `fun`, `∀`, or the name of the type former: `Exists`, `Sigma` or `Subtype`.
    """

    def __init__(self, start: int, end: int, former: str, groups: list[Group], body: Expr) -> None:
        super().__init__(start, end)
        self.former = former
        self.groups = groups
        self.body = body


class Let(Expr):
    def __init__(self, start: int, end: int, bindings: list[tuple[Name, Expr]], body: Expr) -> None:
        super().__init__(start, end)
        self.bindings = bindings
        self.body = body


class Assignments(Expr):
    """A structure by its fields: `{ x := a }`, or the `where` block of a definition."""

    def __init__(self, start: int, end: int, fields: list[tuple[Name, Expr]]) -> None:
        super().__init__(start, end)
        self.fields = fields


class Tactic(Expr):
    def __init__(
        self, start: int, end: int, name: str, lemmas: list[Name], only: list[Name] | None
    ) -> None:
        super().__init__(start, end)
        self.name = name
        self.lemmas = lemmas
        self.only = only


class Attribute(Syntax):
    def __init__(self, start: int, end: int, name: str, patterns: list[list[Expr]]) -> None:
        super().__init__(start, end)
        self.name = name
        self.patterns = patterns  # alternatives, each of terms that must all match
        self.modifier = ""  # what follows `grind`


class Command(Syntax):
    def __init__(self, keyword: str, token: int) -> None:
        super().__init__(token, token + 1)  # the keyword
        self.keyword = keyword
        self.is_for_next = False  # `… in`: it holds for the next command only


class Variables(Command):
    def __init__(self, groups: list[Group]) -> None:
        super().__init__("variable", 0)
        self.groups = groups


class Names(Command):
    """`universe`, `section`, `namespace`, `end`, `#print axioms`, or the refused `mutual`."""

    def __init__(self, keyword: str, names: list[Name]) -> None:
        super().__init__(keyword, 0)
        self.names = names


class OpenCommand(Command):
    def __init__(self) -> None:
        super().__init__("open", 0)
        self.namespaces: list[Name] = []
        self.only: list[Name] = []
        self.hiding: list[Name] = []


class AttributeCommand(Command):
    def __init__(self, attributes: list[Attribute], names: list[Name]) -> None:
        super().__init__("attribute", 0)
        self.attributes = attributes
        self.names = names


class SetOption(Command):
    def __init__(self, name: Name, value: Number) -> None:
        super().__init__("set_option", 0)
        self.name = name
        self.value = value  # `false` is 0 and `true` is 1


class Check(Command):
    def __init__(self, subject: Expr) -> None:
        super().__init__("#check", 0)
        self.subject = subject


class NotationCommand(Command):
    def __init__(
        self, fixity: str, precedence: int, symbol: str, meaning: Expr, is_local: bool
    ) -> None:
        super().__init__(fixity, int(is_local))
        self.is_local = is_local
        self.precedence = precedence
        self.symbol = symbol
        self.meaning = meaning


class Member(Syntax):
    """A constructor of an inductive type, or a field of a structure."""

    def __init__(self, name: Name, groups: list[Group], type: Expr | None, mode: int) -> None:
        super().__init__(name.start, name.end)
        self.name = name
        self.groups = groups
        self.type = type
        self.mode = mode


class Declaring(Command):
    """Any command with a signature. The parser fills it in as far as the text is well-formed."""

    def __init__(self, keyword: str, token: int, attributes: list[Attribute]) -> None:
        super().__init__(keyword, token)
        self.attributes = attributes
        self.is_protected = False
        self.name: Name | None = None
        self.words: list[str] = []  # the tokens, to tell what a part may mention
        self.universes: list[str] = []
        self.groups: list[Group] = []
        self.type: Expr | None = None
        self.has_signature = False  # all of the above was read
        self.value: Expr | None = None
        self.members: list[Member] = []
        self.constructor: Name | None = None  # `make ::` in a structure
        self.derived: list[Name] = []  # the classes after `deriving`
        self.is_complete = False

    def has_alternatives(self) -> bool:
        """Whether its value matches on something, and so may be a structural recursion."""
        if self.value is None:
            return False
        words = self.words[self.value.start : self.value.end]
        return "|" in words or ("if", "let") in pairwise(words)
