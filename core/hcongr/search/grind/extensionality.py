"""η for structures, and the pairs of functions that are worth comparing point by point."""

from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Rule
from hcongr.context.context import Datatype
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function, instantiate
from hcongr.kernel.terms import PROP, Binder, Local, Pi, Term, apply, declaration_of
from hcongr.proof import logic
from hcongr.proof.equations import Equation
from hcongr.proof.exhaustion import expansion, structure_eta
from hcongr.search.grind.candidates import datatype_of, is_written_argument
from hcongr.search.grind.splits import is_built
from hcongr.theories.equalities import equated_by


class Extensionality:
    """Collects the members of structures and the arguments that extensionality may equate."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self._members: list[Node] = []  # the sides of equations and the subjects of projections
        self._expanded = [0]  # the last is how many of them have been dealt with
        self._applications: list[Node] = []  # whose last argument is a function or a proposition

    def look_at(self, node: Node) -> None:
        closure, argument = self._closure, node.arg
        if argument is None or argument.type.holds_proofs:
            return
        if (sides := equated_by(closure, node)) is not None:
            closure.trail.append(self._members, sides[0])
            closure.trail.append(self._members, sides[1])
        elif argument.type.holds_functions or argument.type.holds_propositions:
            if is_written_argument(node):
                closure.trail.append(self._applications, node)
        elif isinstance(declaration := declaration_of(node.term), Definition):
            datatype = closure.index.datatype(declaration)
            if datatype and len(node.arguments()) == datatype.family.inductive.params + 1:
                closure.trail.append(self._members, argument)

    def expand_structures(self) -> bool:
        """Equate members of structures with the tuples of their fields. True if there were any."""
        closure = self._closure
        members = self._members[self._expanded[-1] :]
        closure.trail.append(self._expanded, len(self._members))
        is_new = False
        for node in dict.fromkeys(members):
            meter.tick()
            datatype = None if is_built(node) else datatype_of(closure, node.type.term)
            if datatype and datatype.projections:
                rule = Rule("eta", "η for structures", [], partial(_eta, datatype, node.term))
                closure.merge(node, closure.add(expansion(datatype, node.term), node.cause), rule)
                is_new = True
        return is_new

    def rival_arguments(self, most: int) -> list[Pair]:
        """Arguments in one position of one head, as `f` and `g` are in `map f s` and `map g t`."""
        by_position: dict[tuple[Term, int], dict[Node, Node]] = {}
        pairs: list[Pair] = []
        for node in self._applications:
            meter.tick()
            assert node.arg is not None
            rivals = by_position.setdefault((node.head, len(node.arguments())), {})
            if node.arg.root not in rivals:
                pairs += [(rival, node.arg) for rival in rivals.values()]
                rivals[node.arg.root] = node.arg
            if len(pairs) >= most:
                break
        return pairs[:most]


def _eta(datatype: Datatype, member: Term, _: list[Equation]) -> Equation:
    return structure_eta(datatype, member)


def pointwise(equation: Term) -> tuple[list[Term], Term] | None:
    """What proves two functions equal, and the lemma that takes it. None for other equations."""
    sides = logic.as_equality(equation)
    if sides is None:
        return None
    f, g = sides.lhs, sides.rhs
    if isinstance(f, Pi) and isinstance(g, Pi) and infer(f) is not PROP:
        return None if sides.is_heterogeneous else _between_types(f, g)
    left, right = whnf(infer(f)), whnf(infer(g))
    if not isinstance(left, Pi) or not isinstance(right, Pi):
        return None
    names = [t.name for t in (f, g, left) if isinstance(t, Binder) and t.name != "_"]
    name = names[0] if names else "x"
    x = Local(name, left.domain)
    y = x if convertible(left.domain, right.domain) else Local(f"{name}'", right.domain)
    fx_type, gy_type = instantiate(left.body, [x]), instantiate(right.body, [y])
    at = [universe_of(x.type), universe_of(fx_type)]
    if not all(map(levels.equivalent, at, [universe_of(y.type), universe_of(gy_type)])):
        return None
    fx, gy = beta(f, [x]), beta(g, [y])
    families = [function([x], fx_type), function([y], gy_type)]
    if not sides.is_heterogeneous:
        same = forall([x], logic.cite_at("Eq", fx_type, [fx, gy]))
        return [same], logic.cite("funext", [x.type, families[0], f, g], at)
    same = logic.cite_at("HEq", fx_type, [fx, gy_type, gy])
    if x is y:
        return [forall([x], same)], logic.cite("funext_heq", [x.type, *families, f, g], at)
    related = Local("same", logic.heterogeneous(x, y))
    lemma = apply(logic.cite("funext_across", [x.type, y.type], at), [*families, f, g])
    return [logic.equality(x.type, y.type), forall([x, y, related], same)], lemma


def _between_types(left: Pi, right: Pi) -> tuple[list[Term], Term] | None:
    """Function types with one domain are equal if their codomains are."""
    x = Local(left.name, left.domain)
    if not left.body.loose + right.body.loose or not convertible(left.domain, right.domain):
        return None
    lhs, rhs = instantiate(left.body, [x]), instantiate(right.body, [x])
    if not logic.same_type(lhs, rhs):
        return None
    args = [x.type, function([x], lhs), function([x], rhs)]
    lemma = logic.cite("pi_eq_of_forall", args, [universe_of(x.type), universe_of(lhs)])
    return [forall([x], logic.equality(lhs, rhs))], lemma
