"""Looks at each term of the closure once, for the splits that it may call for."""

from itertools import islice
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.context.cases import ByCases, Matcher, select, stuck_subject
from hcongr.context.constants import is_builtin
from hcongr.context.context import Context, Datatype, Tag
from hcongr.context.index import key_of
from hcongr.context.versions import ROOT
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Constructor, Inductive, Recursor, naturals
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import (
    EXPLICIT,
    INSTANCE,
    Declaration,
    Lambda,
    Local,
    Pi,
    Term,
    args_of,
    declaration_of,
    numeral,
)
from hcongr.proof import logic
from hcongr.search.grind.ordering import Ordering
from hcongr.search.grind.splits import (
    SPECULATIVE,
    VALUE,
    WITNESS,
    WRITTEN,
    OnConstructors,
    OnCounterexample,
    OnFact,
    OnInversion,
    OnPart,
    OnProposition,
    OnTheory,
    Split,
    constructor_in,
    is_built,
)
from hcongr.theories.conditionals import branching_of, decided_by
from hcongr.theories.equalities import equated_by

_INTERPRETED: Final = {
    *("And", "Or", "Not", "Iff", "Exists", "Eq", "HEq", "Ne", "Subsingleton"),
    *("Decidable", "Decidable.decide", "ite", "dite", "cond"),
}
_MAX_VALUES: Final = 16  # of an enumeration whose members are split on unasked


def datatype_of(closure: Closure, type: Term) -> Datatype | None:
    """None for a class, as nothing is gained by taking an instance apart."""
    former = declaration_of(whnf(type))
    datatype = closure.index.datatype(former) if isinstance(former, Inductive) else None
    if datatype is None or not datatype.projections:
        return datatype
    params = datatype.family.inductive.params
    subject = Reducer().telescope(infer(datatype.projections[0].term), params + 1)[0][params]
    return None if subject.mode == INSTANCE else datatype


def _is_recursive(family: Family) -> bool:
    for constructor in family.constructors:
        type = constructor.type
        while isinstance(type, Pi):
            if key_of(type.domain) is family.inductive:
                return True
            type = type.body
    return False


def _witness_tier(quantifier: Node) -> int:
    """A lemma with no pattern is tried on every variable, so on its own witnesses for ever."""
    triggers = quantifier.cause.triggers()
    is_guessed = any(a is b and isinstance(a.term, Local) for a, b in triggers)
    return SPECULATIVE if is_guessed else WITNESS


def _matched_by(existential: Term) -> list[Term]:
    """The terms that its body equates with a constructor application: `t` in `∃ x, t = c x`."""
    found: list[Term] = []
    todo = [existential]
    while todo:
        meter.tick()
        term = todo.pop()
        if (layer := logic.as_exists(term)) is not None and isinstance(layer.rhs, Lambda):
            todo.append(layer.rhs.body)
        elif sides := logic.as_binary(logic.AND, term) or logic.as_binary(logic.OR, term):
            todo += [sides.rhs, sides.lhs]
        elif (sides := logic.as_equality(term)) is not None:
            for subject, pattern in ((sides.lhs, sides.rhs), (sides.rhs, sides.lhs)):
                if not subject.loose and isinstance(declaration_of(pattern), Constructor):
                    found.append(subject)
    return found


def _instantiated_at(universal: Pi) -> list[Declaration]:
    """The datatypes whose constructors it applies to its variables: `Option` for `P (some x)`."""
    found: list[Declaration] = []
    seen: set[Term] = set()
    todo = [universal.body]
    while todo:
        meter.tick()
        term = todo.pop()
        if term.loose and term not in seen:
            seen.add(term)
            if isinstance(constructor := declaration_of(term), Constructor):
                found.append(constructor.inductive)
            todo += [term.domain, term.body] if isinstance(term, Pi) else args_of(term)
    return found


def is_written_argument(node: Node) -> bool:
    """Whether the last argument of `node` is explicit, and no theory gives its head a meaning."""
    declaration = declaration_of(node.term)
    if isinstance(declaration, (Recursor, Matcher)):
        return False
    if declaration is not None and declaration.name in _INTERPRETED and is_builtin(declaration):
        return False
    binder = None if node.fn is None else whnf(node.fn.type.term)
    return isinstance(binder, Pi) and binder.mode == EXPLICIT


class Candidates:
    """Lists splits in the `ordering`. A split that another branch met already is the same one."""

    def __init__(self, closure: Closure, context: Context, ordering: Ordering) -> None:
        self._closure = closure
        self._ordering = ordering
        self._seen = [0]  # the last is how many nodes have been looked at
        self._splits: dict[tuple[object, Term, Term], Split] = {}
        self._stuck: list[Node] = []  # calls that wait for a constructor
        self._variables: list[Node] = []  # of datatypes
        self._matched: dict[Declaration, None] = {}  # datatypes whose constructors a `∀` is about
        self._families: dict[Term, Family | None] = {}
        self._tagged: set[Declaration | None] = {
            declaration_of(entry.binding.term)
            for entry in context.facts.since(ROOT)
            if isinstance(entry, Tag) and entry.kind == "cases"
        }

    @property
    def is_current(self) -> bool:
        return self._seen[-1] == len(self._closure.nodes)

    def update(self) -> list[Node]:
        """Look at the new nodes, and return them."""
        closure = self._closure
        if self.is_current:
            return []
        nodes = list(islice(reversed(closure.nodes.values()), len(closure.nodes) - self._seen[-1]))
        nodes.reverse()
        closure.trail.append(self._seen, len(closure.nodes))
        for node in nodes:
            meter.tick()
            if node.type.holds_proofs:
                continue
            if node.type.holds_propositions:
                self._look_at_proposition(node)
            elif not node.type.holds_functions and not node.type.holds_types:
                self._look_at_data(node)
            if node.arg is not None:
                self._look_at_application(node, node.arg)
        return nodes

    def add_atom(self, atom: Term) -> Split:
        return self._add(OnProposition(atom, SPECULATIVE), self._closure.true, logic.TRUE)

    def add_goal_atom(self, atom: Node) -> None:
        """Split on a part of the goal, as if the goal had been denied."""
        self.add_atom(atom.term)
        self._look_at_equation(atom, None)

    def add_late_splits(self) -> None:
        """List those that depend on the state of the branch, and not on one term."""
        closure = self._closure
        for call in self._stuck:
            self._look_at_call(call)
        for variable in self._variables if self._matched else []:
            family = self._family_of(variable)
            if family is not None and family.inductive in self._matched:
                self._add_subject(variable, variable, True)
        for theory in closure.theories:
            for proof in theory.case_splits():
                self._add(OnTheory(proof), closure.true, proof)

    def _add(self, split: Split, node: Node, occasion: Term | None = None) -> Split:
        """Without an `occasion` to tell it from others, it waits on the value of `node`."""
        key = (type(split), split.subject, occasion or node.term)
        known = self._splits.get(key)
        if known is None:
            known = self._splits[key] = split
            split.generation = node.cause.generation
        self._ordering.add(known, None if occasion else node)
        return known

    def _look_at_proposition(self, node: Node) -> None:
        term = node.term
        if logic.as_equality(term) is not None:
            self._look_at_equation(node, term)
        elif logic.as_binary(logic.OR, term) is not None:
            self._add(OnFact(term, WRITTEN), node)
        elif logic.as_exists(term) is not None:
            self._add(OnFact(term, _witness_tier(node)), node)
            for subject in _matched_by(term):
                if subject in self._closure.nodes:
                    self._add_subject(self._closure.nodes[subject], node, True)
        elif (sides := logic.as_binary(logic.AND, term)) is not None:
            self._add(OnPart(sides.lhs, term, sides.rhs, False), node)
            self._add(OnPart(sides.rhs, term, sides.lhs, False), node)
        elif (sides := logic.as_binary(logic.IFF, term)) is not None:
            self._add(OnPart(sides.lhs, term, None, True), node)
            self._add(OnPart(sides.rhs, term, None, True), node)
        elif isinstance(term, Pi) or logic.as_arrow(term) is not None:
            self._look_at_implication(node)
        elif declaration_of(term) in self._tagged:
            datatype = datatype_of(self._closure, term)
            if datatype is not None:
                self._add(OnInversion(term, datatype.family, WRITTEN), node)

    def _look_at_implication(self, node: Node) -> None:
        closure, term = self._closure, node.term
        sides = logic.as_arrow(term)
        if sides is not None and closure.type_info(sides.lhs).holds_proofs:
            self._add(OnPart(sides.lhs, term, sides.rhs, True), node)
        elif isinstance(term, Pi):
            self._add(OnCounterexample(term, _witness_tier(node)), node)
            for inductive in _instantiated_at(term):
                if inductive not in self._matched:
                    closure.trail.insert(self._matched, inductive, None)
            if closure.type_info(term.domain).holds_proofs:
                self._add(OnPart(term.domain, term, None, True), node)

    def _look_at_equation(self, atom: Node, denied: Term | None) -> None:
        """A term that differs from one constructor may have to be another."""
        sides = equated_by(self._closure, atom)
        if sides is None or is_built(sides[0]) == is_built(sides[1]):
            return
        unknown, built = sides if is_built(sides[1]) else (sides[1], sides[0])
        family = self._family_of(unknown)
        is_large_number = unknown.type.term is naturals.type and built.term is not numeral(0)
        if family is not None and not is_large_number:
            split = OnConstructors(unknown.term, family, SPECULATIVE, denied)
            self._add(split, atom, None if denied else logic.TRUE)

    def _look_at_data(self, node: Node) -> None:
        family = self._family_of(node)
        if family is None or is_built(node):
            return
        if isinstance(node.term, Local):
            self._closure.trail.append(self._variables, node)
        constructors = family.constructors
        is_small = len(constructors) <= _MAX_VALUES and not any(c.fields for c in constructors)
        if is_small or family.inductive in self._tagged:
            tier = SPECULATIVE if _is_recursive(family) else VALUE
            self._add(OnConstructors(node.term, family, tier), node, node.term)

    def _look_at_application(self, node: Node, argument: Node) -> None:
        declaration = declaration_of(node.term)
        if (branching := branching_of(node)) is not None:
            self._add_condition(branching[1], node)
        elif isinstance(declaration, Recursor):
            args = node.arguments()
            if len(args) == declaration.major + 1:
                family = self._family_of(args[-1])
                self._add_subject(args[-1], node, family is not None and _is_recursive(family))
        elif isinstance(declaration, ByCases) and stuck_subject(node.term) is not None:
            self._closure.trail.append(self._stuck, node)
            self._look_at_call(node)
        if argument.type.holds_propositions and is_written_argument(node):
            self._add(OnProposition(argument.term, VALUE), node, argument.term)

    def _look_at_call(self, call: Node) -> None:
        """Follow its patterns as far as the classes have constructors, and split there."""
        nodes, selection = self._closure.nodes, select(call.term)
        while selection is not None and (term := selection.subject) is not None and term in nodes:
            meter.tick()
            subject = nodes[term]
            value = constructor_in(subject)
            if value is None:
                self._add_subject(subject, call, selection.definition.is_recursive)
                return
            selection = selection.assuming(value.term)

    def _add_condition(self, instance: Node, node: Node) -> None:
        condition = decided_by(whnf(instance.type.term))
        if condition is not None:
            self._closure.add(condition, node.cause)
            self._add(OnProposition(condition, WRITTEN, instance.term), node, instance.term)

    def _add_subject(self, subject: Node, match: Node, may_recur: bool) -> None:
        family = self._family_of(subject)
        if decided_by(whnf(subject.type.term)) is not None:
            self._add_condition(subject, match)
        elif family is not None:
            split = OnConstructors(subject.term, family, SPECULATIVE if may_recur else WRITTEN)
            self._add(split, match, match.term)

    def _family_of(self, node: Node) -> Family | None:
        """The datatype of a term, if its constructors can be told apart."""
        type = node.type.term
        if type not in self._families:
            datatype = None if node.type.holds_proofs else datatype_of(self._closure, type)
            is_data = datatype is not None and datatype.family.eliminates_into_data
            self._families[type] = datatype.family if datatype and is_data else None
        return self._families[type]
