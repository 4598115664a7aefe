"""Reads a host's nodes as terms. It checks the format, and leaves the typing to `repair.py`."""

from typing import Final

from hcongr.hosts.host import Host
from hcongr.hosts.repair import Repairs
from hcongr.hosts.wire import LEVEL_TAGS, BadRequest, Node, parts_of
from hcongr.kernel import levels
from hcongr.kernel.errors import LimitError
from hcongr.kernel.levels import HOLE_PREFIX, Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import MAX_NUMERAL_DIGITS, Local, Term, lam, numeral, pi, sort, var

_UNREGISTERED: Final = ("nat", "var")  # a host may write these otherwise where they stand alone


class Constants:
    """Where a reader finds what the host has declared."""

    def __init__(self, host: Host) -> None:
        self.host = host
        self.repairs = Repairs()

    def constant(self, id: int, at: list[Level]) -> Term:
        raise NotImplementedError

    def literal(self, text: str, type: Term) -> Term:
        raise NotImplementedError


class Reader:
    """Reads the nodes of one request, each when it is first asked for."""

    def __init__(self, constants: Constants, nodes: list[Node]) -> None:
        self.constants = constants
        self.nodes = nodes
        self.stand_ins: dict[int, Term] = {}  # by id, for a family while it is being declared
        self.terms: dict[int, Term] = {}
        self.levels: dict[int, Level] = {}
        self.positions: dict[object, int] = {}  # of the terms and levels that have been read

    def type(self, position: int) -> Term:
        """The term there, as one that our kernel accepts as a type."""
        return self.constants.repairs.type(self.untyped(position))

    def term(self, position: int) -> Term:
        """The term there, as one that our kernel accepts."""
        return self.constants.repairs.term(self.untyped(position))

    def untyped(self, position: int) -> Term:
        nodes = self.nodes
        if not 0 <= position < len(nodes) or nodes[position][0] in LEVEL_TAGS:
            raise BadRequest(f"there is no term at position {position}")
        todo = [position]
        while todo:
            meter.tick()
            top = todo[-1]
            if not (top in self.terms or top in self.levels) and not self._postpone(top, todo):
                self._read(top)
            if todo[-1] == top:
                todo.pop()
        return self.terms[position]

    def _postpone(self, position: int, todo: list[int]) -> bool:
        """List the parts of a node that have not been read yet."""
        before = len(todo)
        terms, at = parts_of(self.nodes[position])
        for part in terms:
            if part not in self.terms:
                todo.append(self._earlier(position, part, False))
        for part in at:
            if part not in self.levels:
                todo.append(self._earlier(position, part, True))
        return len(todo) > before

    def _earlier(self, position: int, part: int, is_level: bool) -> int:
        if not 0 <= part < position or (self.nodes[part][0] in LEVEL_TAGS) != is_level:
            wanted = "level" if is_level else "term"
            raise BadRequest(f"node {position} refers to {part}, which is not an earlier {wanted}")
        return part

    def _read(self, position: int) -> None:
        node = self.nodes[position]
        if node[0] in LEVEL_TAGS:
            level = self.levels[position] = self._level(node)
            self.positions.setdefault(level, position)
        else:
            term = self.terms[position] = self._term(node)
            if node[0] not in _UNREGISTERED:
                self.positions.setdefault(term, position)

    def _level(self, node: Node) -> Level:
        tag = node[0]
        if tag == "level":
            return levels.constant(node[1])
        if tag == "param":
            if node[1].startswith(HOLE_PREFIX):
                raise BadRequest(f"the name of a level must not start with `{HOLE_PREFIX}`")
            return levels.variable(node[1])
        if tag == "succ":
            return levels.plus(self.levels[node[1]], 1)
        left, right = self.levels[node[1]], self.levels[node[2]]
        return levels.maximum(left, right) if tag == "max" else levels.imax(left, right)

    def _term(self, node: Node) -> Term:
        tag, terms, constants = node[0], self.terms, self.constants
        if tag == "app":
            return constants.host.read_application(terms[node[1]], [terms[i] for i in node[2]])
        if tag == "const":
            known = self.stand_ins.get(node[1])
            return known or constants.constant(node[1], [self.levels[i] for i in node[2]])
        if tag == "var":
            return var(node[1])
        if tag == "pi":
            return pi(node[1], terms[node[2]], terms[node[3]], node[4])
        if tag == "fun":
            return lam(node[1], terms[node[2]], terms[node[3]], node[4])
        if tag == "sort":
            return sort(self.levels[node[1]])
        if tag == "local":
            return Local(node[1], constants.repairs.type(terms[node[2]]), node[3])
        if tag == "literal":
            return constants.literal(node[1], terms[node[2]])
        if tag == "nat":
            return _numeral(node[1])
        raise BadRequest(f"a request has no `{tag}` node")


def _numeral(digits: str) -> Term:
    if not (digits.isascii() and digits.isdigit()):
        raise BadRequest("a `nat` node must hold decimal digits")
    if len(digits) > MAX_NUMERAL_DIGITS:
        raise LimitError(f"a numeral is past the limit of {MAX_NUMERAL_DIGITS:,} digits")
    return numeral(int(digits))
