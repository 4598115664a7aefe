"""What the theories of operators and of relations share: functions of two arguments, with laws.

Such a theory sleeps until something in scope states a law. Then it lists each `f a b` under `f`,
and looks for the laws of `f`. Of several equal functions, such as `R p` and `R q` with `p = q`, the
one with the most laws represents the others, whose applications are restated with it.
"""

from collections.abc import Callable
from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Node, Pair, Use
from hcongr.closure.reasons import Rule, Substitution
from hcongr.closure.signatures import Signature
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.context.constants import is_builtin
from hcongr.context.index import key_of
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Declaration, Lambda, Pi, Term, apply
from hcongr.proof.equations import Equation
from hcongr.proof.logic import cite_at
from hcongr.theories.properties import Property, Proved, facts_of, known_property

Proofs = dict[str, Term]  # of a function's laws, by name
Builder = Callable[[Proofs, Proved], Equation]


class Binary(Signature):
    """A function `owner` of two members of `carrier`. It is keyed by its class."""

    def __init__(self, theory: "BinaryTheory", function: Node, carrier: Term) -> None:
        super().__init__(theory.closure, function, theory, [function])
        self.theory = theory
        self.term = function.term
        self.carrier = carrier
        self.laws: dict[str, Property] = {}  # by name
        self.applications: list[Node] = []
        self.successors: list[Binary] = [self]  # the last is on the way to its representative

    def representative(self) -> "Binary":
        found = self
        while found.successors[-1] is not found:
            meter.tick()
            found = found.successors[-1]
        return found

    def collide(self, other: Signature) -> None:
        assert isinstance(other, Binary)
        self.theory.later(partial(self.theory.unite, self, other))

    def rule(self, kind: str, laws: list[str], pairs: list[Pair], build: Builder) -> Rule:
        """A reason that names these laws, and rests on `pairs` and on what shows the laws."""
        premises = list(dict.fromkeys(pairs + facts_of(list(self.laws.values()))))
        words = laws[0] if len(laws) == 1 else f"{', '.join(laws[:-1])} and {laws[-1]}"
        rule = Rule(
            kind, f"{words} from", premises, partial(_build, build, dict(self.laws), premises)
        )
        rule.subject = self.term
        return rule


def _build(
    build: Builder, laws: dict[str, Property], pairs: list[Pair], premises: list[Equation]
) -> Equation:
    """It has its own copy of the laws, as it may run after the trail has gone back."""
    proved = dict(zip(pairs, premises, strict=True))
    return build({name: law.proof(proved) for name, law in laws.items()}, proved)


class _Later(Task):
    def __init__(self, work: Callable[[], None]) -> None:
        self._work = work

    def run(self) -> str | None:
        self._work()
        return None


class _Claim(Use):
    """Waits for a proposition that states a law to become true."""

    def __init__(self, theory: "BinaryTheory", proposition: Node) -> None:
        self.theory = theory
        self.proposition = proposition

    def wake(self) -> None:
        if self.proposition.root is self.theory.closure.true:
            self.theory.later(partial(self.theory.learn, self.proposition))


class BinaryTheory(Theory):
    """The base of the theories about binary operators and relations.

    `law_names` are those of the prelude's propositions that state its laws.
    """

    def __init__(self, closure: Closure, law_names: frozenset[str]) -> None:
        super().__init__(closure)
        self.functions: dict[Node, Binary] = {}
        self.claims: list[Property] = []  # true propositions that state a law
        self.awake: list[None] = []  # not empty once it is
        self._law_names = law_names

    # What a subclass provides

    def consider(self, node: Node) -> None:
        """Called for each term while the theory is awake. It should `enlist` those of its own."""
        raise NotImplementedError

    def find_laws(self, function: Binary) -> dict[str, Property]:
        """Laws of the function. Those that it has already may be left out."""
        raise NotImplementedError

    def attach(self, function: Binary, node: Node) -> None:
        """Put the laws to work on an application. Called again whenever there are more."""
        raise NotImplementedError

    def on_laws(self, function: Binary) -> None:
        """Called when a function has gained laws."""

    # Hearing of laws

    def on_term(self, node: Node) -> None:
        if node.type.holds_propositions and self.states_law(node.term):
            claim = _Claim(self, node)
            self.closure.watch(node, claim)
            claim.wake()
        elif self.awake:
            self.consider(node)

    def states_law(self, type: Term) -> bool:
        key = key_of(type)
        return isinstance(key, Declaration) and key.name in self._law_names and is_builtin(key)

    def later(self, work: Callable[[], None]) -> None:
        """Do it once no merge is pending."""
        self.closure.tasks.add(_Later(work))

    def learn(self, claim: Node) -> None:
        self.closure.trail.append(self.claims, known_property(self.closure, claim))
        self.review()
        for subject in claim.arguments()[1:2]:
            if not isinstance(subject.term, Lambda):
                self.function_of(subject)  # it may be applied only under an equal's name

    def review(self) -> None:
        """Look again for laws, as there may be new ones."""
        closure = self.closure
        for function in list(self.functions.values()):
            meter.tick()
            self._examine(function)
        if not self.awake:
            closure.trail.append(self.awake, None)
            for node in list(closure.nodes.values()):
                meter.tick()
                if node.is_standalone:
                    self.consider(node)

    def _examine(self, function: Binary) -> None:
        known = len(function.laws)
        for name, law in self.find_laws(function).items():
            if name not in function.laws:
                self.closure.trail.insert(function.laws, name, law)
        if len(function.laws) == known:
            return
        self.on_laws(function)
        for node in function.applications:
            meter.tick()
            self.attach(function, node)
        former = function.representative()
        if len(former.laws) < len(function.laws):
            self.closure.trail.append(function.successors, function)
            self.unite(former, function)

    # Listing applications

    def function_of(self, node: Node) -> Binary | None:
        """None unless it takes two arguments of one type."""
        function = self.functions.get(node)
        if function is None and (carrier := _carrier(node.type.term)) is not None:
            function = Binary(self, node, carrier)
            self.closure.trail.insert(self.functions, node, function)
            self._examine(function)
            self.closure.enter(function)
        return function

    def enlist(self, node: Node) -> None:
        function = self.function_of(node.prefix(2))
        if function is not None:
            self.closure.trail.append(function.applications, node)
            self.attach(function, node)
            if function.representative() is not function:
                self.later(partial(self._restate, node, function.representative()))

    def unite(self, first: Binary, second: Binary) -> None:
        lesser, greater = first.representative(), second.representative()
        if len(lesser.laws) > len(greater.laws):
            lesser, greater = greater, lesser
        if lesser is not greater:
            self.closure.trail.append(lesser.successors, greater)
            for node in lesser.applications:
                meter.tick()
                self._restate(node, greater)

    def _restate(self, node: Node, function: Binary) -> None:
        """Add the application of an equal function. Congruence then joins the two."""
        closure, former = self.closure, self.functions[node.prefix(2)]
        cause = Substitution(node, [(former.owner, function.owner)], node.cause.generation)
        args = [operand.term for operand in operands(node)]
        if not convertible(former.carrier, function.carrier):
            source, target = closure.nodes.get(former.carrier), closure.nodes.get(function.carrier)
            if source is None or target is None or source.root is not target.root:
                return
            same = Extractor(closure).chain(source, target).equation().eq()
            args = [cite_at("cast", source.term, [target.term, same, arg]) for arg in args]
        closure.add(apply(function.term, args), cause)


def operands(node: Node) -> Pair:
    """The last two arguments."""
    assert node.fn is not None and node.fn.arg is not None and node.arg is not None
    return node.fn.arg, node.arg


def is_homogeneous(node: Node) -> bool:
    """Whether its last two arguments are data of one type."""
    first, second = None if node.fn is None else node.fn.arg, node.arg
    if first is None or second is None or second.type.holds_proofs:
        return False
    return first.type is second.type or first.type.normal_form() is second.type.normal_form()


def _carrier(type: Term) -> Term | None:
    """The `α` of `α → α → β`."""
    outer = whnf(type)
    if not isinstance(outer, Pi) or outer.body.loose:
        return None
    inner = whnf(outer.body)
    if not isinstance(inner, Pi) or inner.body.loose:
        return None
    return outer.domain if convertible(outer.domain, inner.domain) else None
