"""The theory of `if`: a conditional equals the branch that its condition selects.

All instances of `Decidable p` are equal, so two conditionals are equal if their conditions are
equivalent and their branches are equal. That is proved by cases, which takes no axiom.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Node, Use
from hcongr.closure.reasons import Rule
from hcongr.closure.signatures import Signature
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.context.constants import is_builtin
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Constructor, Definition
from hcongr.kernel.errors import LimitError
from hcongr.kernel.substitution import beta
from hcongr.kernel.terms import HAS_LOCAL, App, Const, Term, apply, args_of, declaration_of, head_of
from hcongr.proof import logic
from hcongr.proof.equations import EQ, FAILS, HEQ, HOLDS, REFL, Equation, reflexive
from hcongr.theories.laws import cite_like

_EVALUATION_ALLOWANCE: Final = 5_000  # reductions
_WORDS: Final = "the meaning of `if`"
# The constants that branch on an instance: its position, and their number of arguments.
_BRANCHING: Final = {
    "ite": (2, 5),
    "dite": (2, 5),
    "Decidable.decide": (1, 2),
    "Decidable.rec": (4, 5),
}
_WITH_LAWS: Final = ("ite", "dite", "Decidable.decide", "cond", "Bool.and", "Bool.or", "Bool.not")


def stays_folded(node: Node) -> bool:
    """Whether laws describe this term better than its definition does."""
    head = node.head
    if isinstance(head, Const) and head.declaration.name in _WITH_LAWS:
        return is_builtin(head.declaration)
    return decided_by(node.type.term) is not None and isinstance(head, Const)


def decided_by(type: Term) -> Term | None:
    """The `p` of the type `Decidable p`."""
    if not isinstance(type, App) or not isinstance(former := type.fn, Const):
        return None
    is_decidable = former.declaration.name == "Decidable" and is_builtin(former.declaration)
    return type.arg if is_decidable else None


def branching_of(node: Node) -> tuple[Node, Node] | None:
    """The condition and its instance, if `node` is an `if`, a `decide` or a match on one."""
    head = node.head
    if not isinstance(head, Const) or head.declaration.name not in _BRANCHING:
        return None
    position, arity = _BRANCHING[head.declaration.name]
    args = node.arguments()
    if len(args) != arity or not is_builtin(head.declaration):
        return None
    return args[1 if position == 2 else 0], args[position]


class _If(Signature):
    """An `ite` or a `decide`, keyed by the classes of its condition and of its branches."""

    def wake(self) -> None:
        closure, node, parts = self.closure, self.owner, self.parts
        if len(parts) == 3:
            condition, yes, no = parts
            if condition.root is closure.true:
                self._equate(yes, "if_pos", condition, closure.true)
            elif condition.root is closure.false:
                self._equate(no, "if_neg", condition, closure.false)
            elif yes.root is no.root and node.root is not yes.root:
                build = partial(_same_branches, node.term)
                closure.merge(node, yes, Rule("conditional", _WORDS, [(yes, no)], build))
        super().wake()

    def _equate(self, branch: Node, lemma: str, condition: Node, value: Node) -> None:
        node = self.owner
        if node.root is not branch.root:
            build = partial(_selected, lemma, node.term, branch.term)
            self.closure.merge(
                node, branch, Rule("conditional", _WORDS, [(condition, value)], build)
            )

    def collide(self, other: Signature) -> None:
        mine, theirs = self.owner, other.owner
        if mine.root is not theirs.root:
            premises = list(zip(other.parts, self.parts, strict=True))
            build = partial(_congruent, theirs.term, mine.term)
            self.closure.merge(theirs, mine, Rule("congruence", "congruence", premises, build))


def _selected(lemma: str, term: Term, branch: Term, premises: list[Equation]) -> Equation:
    proof = premises[0].holds() if lemma == "if_pos" else premises[0].fails()
    return Equation(term, branch, EQ, _selection(lemma, term, proof))


def _selection(lemma: str, term: Term, proof: Term) -> Term:
    type, condition, instance, yes, no = args_of(term)
    return apply(cite_like(lemma, head_of(term)), [condition, instance, proof, type, yes, no])


def _same_branches(term: Term, premises: list[Equation]) -> Equation:
    proof = apply(cite_like("ite_of_eq", head_of(term)), [*args_of(term), premises[0].eq()])
    return Equation(term, premises[0].lhs, EQ, proof)


def _congruent(lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
    given = [premises[0].iff(), *[premise.eq() for premise in premises[1:]]]
    if len(premises) == 1:
        proof = logic.cite("decide_of_iff", [*args_of(lhs), *args_of(rhs), *given])
    else:
        lemma = cite_like("ite_of_iff", head_of(lhs))
        proof = apply(lemma, [*args_of(lhs), *args_of(rhs)[1:], *given])
    return Equation(lhs, rhs, EQ, proof)


class _Dependent(Use):
    """A `dite` or a match on an instance. Its branch takes a proof, so it waits for one."""

    def __init__(self, closure: Closure, node: Node, condition: Node, instance: Node) -> None:
        self.closure = closure
        self.node = node
        self.condition = condition
        self.instance = instance

    def wake(self) -> None:
        if self.condition.root in (self.closure.true, self.closure.false):
            self.closure.tasks.add(_Selection(self))


class _Selection(Task):
    """Gives the selected branch of a dependent conditional the proof of its condition."""

    def __init__(self, waiting: _Dependent) -> None:
        self.waiting = waiting

    def run(self) -> str | None:
        closure, node, condition = self.waiting.closure, self.waiting.node, self.waiting.condition
        holds = condition.root is closure.true
        known = Extractor(closure).chain(condition, condition.root).equation()
        proof = known.holds() if holds else known.fails()
        if isinstance(declaration_of(node.term), Definition):
            lhs, rhs = node, beta(args_of(node.term)[3 if holds else 4], [proof])
            same = _selection("dif_pos" if holds else "dif_neg", node.term, proof)
        else:
            lhs = self.waiting.instance
            name = "Decidable.isTrue" if holds else "Decidable.isFalse"
            rhs = logic.cite(name, [condition.term, proof])
            same = _all_equal(lhs.term, rhs, condition.term)
        build = partial(_proved, Equation(lhs.term, rhs, EQ, same))
        rule = Rule("conditional", _WORDS, [(condition, condition.root)], build)
        closure.merge(lhs, closure.add(rhs, node.cause), rule)
        return None


def _proved(equation: Equation, _: list[Equation]) -> Equation:
    return equation


def _all_equal(a: Term, b: Term, condition: Term) -> Term:
    instance = logic.cite("Subsingleton.decidable", [condition])
    return logic.cite_at("Subsingleton.elim", infer(a), [instance, a, b])


class _Instance(Signature):
    """A member of `Decidable p`, keyed by the class of `p`."""

    def collide(self, other: Signature) -> None:
        if self.owner.root is not other.owner.root:
            self.closure.tasks.add(_Identification(other, self))


class _Identification(Task):
    """Equates two instances. It waits, so that the rules that need no axiom come first."""

    def __init__(self, first: Signature, second: Signature) -> None:
        self.first = first
        self.second = second

    def run(self) -> str | None:
        a, b = self.first.owner, self.second.owner
        premises = [(self.first.parts[0], self.second.parts[0])]
        build = partial(_same_instance, a.term, b.term)
        self.first.closure.merge(a, b, Rule("subsingleton", "a subsingleton", premises, build))
        return None


def _same_instance(a: Term, b: Term, premises: list[Equation]) -> Equation:
    same = premises[0]
    if same.form == REFL:
        return Equation(a, b, EQ, _all_equal(a, b, same.lhs))
    return Equation(a, b, HEQ, logic.cite("Decidable.heq", [same.lhs, same.rhs, same.eq(), a, b]))


class _Evaluation(Task):
    """Runs a closed instance, which settles its proposition."""

    def __init__(self, closure: Closure, condition: Node, instance: Node) -> None:
        self.closure = closure
        self.condition = condition
        self.instance = instance

    def run(self) -> str | None:
        closure, condition = self.closure, self.condition
        if condition.root in (closure.true, closure.false):
            return None
        try:
            value = Reducer(_EVALUATION_ALLOWANCE).whnf(self.instance.term)
        except LimitError:
            return None  # the theories may still decide it
        constructor = declaration_of(value)
        if isinstance(constructor, Constructor):
            holds = constructor.name == "Decidable.isTrue"
            lemma = "of_decide_eq_true" if holds else "of_decide_eq_false"
            computes = reflexive(logic.cite("Bool.true" if holds else "Bool.false", [])).eq()
            proof = logic.cite(lemma, [condition.term, self.instance.term, computes])
            truth = closure.true if holds else closure.false
            known = Equation(condition.term, truth.term, HOLDS if holds else FAILS, proof)
            rule = Rule("conditional", "evaluation", [], partial(_proved, known))
            closure.merge(condition, truth, rule)
        return None


class Conditionals(Theory):
    """Selects the branches of `ite` and `dite`, and equates the instances of `Decidable`."""

    def on_term(self, node: Node) -> None:
        closure, head = self.closure, node.head
        if (decided := decided_by(node.type.term)) is not None:
            closure.enter(_Instance(closure, node, self, [closure.add(decided, node.cause)]))
        if not isinstance(head, Const) or head.declaration.name not in _BRANCHING:
            return
        extra = len(node.arguments()) - _BRANCHING[head.declaration.name][1]
        if extra > 0:
            closure.add(node.prefix(extra).term, node.cause)
        elif not node.type.holds_proofs and (branching := branching_of(node)) is not None:
            self._add_conditional(node, head.declaration.name, branching[0], branching[1])

    def _add_conditional(self, node: Node, name: str, condition: Node, instance: Node) -> None:
        closure = self.closure
        if name == "ite":
            tag = (self, node.head, node.type.normal_form())
            closure.enter(_If(closure, node, tag, [condition, *node.arguments()[3:]]))
        elif name == "Decidable.decide":
            closure.enter(_If(closure, node, node.head, [condition]))
        else:
            dependent = _Dependent(closure, node, condition, instance)
            closure.watch(condition, dependent)
            dependent.wake()
        if not instance.term.flags & HAS_LOCAL:
            closure.tasks.add(_Evaluation(closure, condition, instance))
