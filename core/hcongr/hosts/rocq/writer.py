"""Writes our terms as Rocq's.

A recursor becomes a `match` or a `fix`. Of what Rocq lacks, a definition is unfolded, and a theorem
becomes an auxiliary at the levels where it is cited. Rocq checks a term as a tree, so a proof that
occurs twice in a large one is bound by `let`.
"""

import re
from collections import Counter
from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.explain.calc.calculation import Task, finish
from hcongr.hosts.rocq import counterparts
from hcongr.hosts.rocq.known_heads import respelt, unfolded
from hcongr.hosts.rocq.library import RocqLibrary
from hcongr.hosts.rocq.recursors import Match, as_match
from hcongr.hosts.wire import Auxiliary, Node, Text
from hcongr.hosts.writer import Writer
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proof, is_proposition
from hcongr.kernel.declarations import Recursor, Theorem, naturals
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import (
    App,
    Binder,
    Const,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    args_of,
    declaration_of,
    head_of,
)

_LARGE: Final = 2_000  # subterms; a smaller proof is written as a tree
_WORTH_A_LET: Final = 60  # subterms
_MAX_UNARY: Final = 100_000
_UNNAMED: Final = re.compile(r"_|(premise|assumed)_\d+")
_BY_SUBSTITUTION: Final = ("heq_of_eq", "congr", "congrFun", "congrFun'", "cast_heq", "eq_rec_heq")
_LIBRARY: Final = re.compile(r"^Stdlib\.\w+\.(\w+)")
_QUALIFIER: Final = re.compile(r"(\w+)\.[\w.]+")


class _Scope:
    """The binders that a term stands under, and the nodes that have been written there."""

    def __init__(self, bound: dict[Term, int] | None = None) -> None:
        self.bound = bound or {}  # for a variable, or a proof that a `let` names: its depth
        self.written: dict[Term, int] = {}

    def under(self, term: Term) -> "_Scope":
        return _Scope({**self.bound, term: len(self.bound)})


class RocqWriter(Writer):
    def __init__(
        self, library: RocqLibrary, first: int, known: dict[object, int], taken: set[str]
    ) -> None:
        super().__init__(library, first, {}, {}, [])
        self.rocq = library
        self.known = known
        self.libraries: set[str] = set()  # of the standard library, that it has cited
        self.assertions: list[tuple[int, int, Text]] = []  # a name, a claim, and its tactic
        self._is_text = False
        self._terms: dict[int, Term] = {}
        self._taken = set(taken)
        self._top = _Scope()
        self._lemmas: dict[Term, int] = {}  # the nodes of those that Rocq lacks
        self._free: dict[Term, int] = {}  # the variables that only texts mention

    def term(self, root: Term) -> int:
        position = finish(self._body(root, self._top))
        self._terms[position] = root
        return position

    def begin_texts(self) -> None:
        """What follows is for reading. A lemma that it cites is asserted, and has a name."""
        self._is_text = True
        self._top, self._lemmas, self.libraries = _Scope(), {}, set()

    def term_at(self, position: int) -> Term:
        """What `term` gave this position for."""
        return self._terms[position]

    def _variable(self, stem: str, type: int) -> int:
        """One that only texts mention, with a name that nothing else has."""
        stem = re.sub(r"[^\w']", "_", stem).strip("_") or "x"
        name, count = stem, 0
        while name in self._taken:
            name, count = f"{stem}{count}", count + 1
        self._taken.add(name)
        return self._add(["local", name, type, 0])

    def _body(self, term: Term, scope: _Scope) -> Task[int]:
        lets: list[Node] = []
        for proof in self._shared_proofs(term, scope):
            type = yield self._write(infer(proof), scope)
            value = yield self._write(proof, scope)
            lets.append(["let", "H", type, value])
            scope = scope.under(proof)
        position: int = yield self._write(term, scope)
        for node in reversed(lets):
            position = self._add([*node, position])
        return position

    def _shared_proofs(self, root: Term, scope: _Scope) -> list[Term]:
        """The sizeable closed proofs that occur more than once, each after its own parts."""
        uses: Counter[Term] = Counter()
        found: list[Term] = []
        todo = [(root, False)] if root.size > _LARGE else []
        while todo:
            meter.tick()
            term, is_done = todo.pop()
            if is_done:
                found.append(term)
            elif term.size > _WORTH_A_LET and term not in self.known and term not in scope.bound:
                uses[term] += 1
                if uses[term] == 1:
                    parts = [term.domain, term.body] if isinstance(term, Binder) else args_of(term)
                    parts += [head_of(term)] * isinstance(term, App)
                    todo += [(term, True), *[(part, False) for part in parts]]
        return [term for term in found if uses[term] > 1 and not term.loose and is_proof(term)]

    def _write(self, term: Term, scope: _Scope) -> Task[int]:
        position = self.known.get(term, scope.written.get(term))
        if position is None:
            position = scope.written[term] = yield from self._new(term, scope)
        return position

    def _new(self, term: Term, scope: _Scope) -> Task[int]:
        if term in scope.bound:
            return self._add(["var", len(scope.bound) - scope.bound[term] - 1])
        other = respelt(self.rocq, term)
        if other is not None:
            return (yield from self._write(other, scope))
        if isinstance(declaration_of(term), Recursor):
            match, rest = as_match(term)
            head = yield self._match(match, scope)
            return (yield from self._applied(head, rest, scope))
        if isinstance(term, App):
            head = yield self._write(head_of(term), scope)
            return (yield from self._applied(head, args_of(term), scope))
        if isinstance(term, Binder):
            bound = Local(term.name, term.domain)
            domain = yield self._write(term.domain, scope)
            body = yield self._body(instantiate(term.body, [bound]), scope.under(bound))
            name = "x" if term.name == "_" and term.body.loose else term.name
            return self._add(["pi" if isinstance(term, Pi) else "fun", name, domain, body, 0])
        if isinstance(term, Sort):
            return self._add(["sort", self._add(["level", int(term.level is not levels.ZERO)])])
        if isinstance(term, Numeral):
            return (yield from self._unary(term.value, scope))
        if isinstance(term, Local):
            if term not in self._free:
                type = yield self._write(term.type, self._top)
                is_unnamed = is_proposition(term.type) and _UNNAMED.fullmatch(term.name)
                self._free[term] = self._variable("H" if is_unnamed else term.name, type)
            return self._free[term]
        assert isinstance(term, Const)
        return (yield from self._reference(term))

    def _applied(self, head: int, args: list[Term], scope: _Scope) -> Task[int]:
        parts: list[int] = []
        for arg in args:
            parts.append((yield self._write(arg, scope)))
        return self._add(["app", head, parts]) if parts else head

    def _match(self, match: Match, scope: _Scope) -> Task[int]:
        """With `recursion`, this is a function of the `targets`."""
        binders: list[Node] = []
        if match.recursion is not None:
            for bound in [match.recursion, *match.targets]:
                type = yield self._write(bound.type, scope)
                binders.append(["fun" if binders else "fix", bound.name, type])
                scope = scope.under(bound)
        parts: list[int] = []
        for part in [match.motive, match.subject, *match.branches]:
            parts.append((yield self._write(part, scope)))
        position = self._add(["match", parts[0], parts[1], parts[2:]])
        for node in reversed(binders):
            decreasing = len(match.targets) - 1 if node[0] == "fix" else 0
            position = self._add([*node, position, decreasing])
        return position

    def _unary(self, value: int, scope: _Scope) -> Task[int]:
        if value > _MAX_UNARY:
            raise LimitError(f"Rocq's `nat` is unary, and the proof has one past {_MAX_UNARY:,}")
        successor = yield self._write(naturals.succ, scope)
        position = self._add(["named", counterparts.DATA["Nat.zero"], []])
        for _ in range(value):
            position = self._add(["app", successor, [position]])
        return position

    def _reference(self, constant: Const) -> Task[int]:
        declaration = constant.declaration
        if (name := self.rocq.host.name_of(declaration)) is not None:
            self.libraries.update(_LIBRARY.findall(name))
            return self._add(["named", name, []])
        if declaration in self.rocq.origins:
            return self._add(["const", self.rocq.origins[declaration], []])
        if constant not in self._lemmas:
            self._lemmas[constant] = yield from self._lemma(constant)
        return self._lemmas[constant]

    def _lemma(self, constant: Const) -> Task[int]:
        declaration = constant.declaration
        type = yield self._write(infer(constant), self._top)
        tactic = self.rocq.replays.tactics.get(declaration)
        if self._is_text and declaration.name in _BY_SUBSTITUTION and is_builtin(declaration):
            tactic = "clear; intros; subst; reflexivity"
        if tactic is not None:
            self.libraries.update(_QUALIFIER.findall(tactic))
            value = self._add(["by", type, tactic])
        elif isinstance(declaration, Theorem):
            value = yield self._body(unfolded(constant, declaration.value, []), self._top)
        else:
            raise KernelError(f"the proof needs `{declaration.name}`, which Rocq lacks")
        if self._is_text:
            name = self._variable(declaration.name, type)
            self.assertions.append(
                (name, type, [f"({tactic})"] if tactic else ["exact ", (value, 1024)])
            )
            return name
        id = len(self.auxiliaries)
        self.auxiliaries.append(Auxiliary(id, "theorem", "H", [], type, value))
        return self._add(["auxiliary", id, []])
