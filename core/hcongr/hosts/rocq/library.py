"""The declarations that Rocq has sent, each translated when it is first needed."""

from contextlib import suppress
from dataclasses import replace
from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.context.context import Datatype
from hcongr.context.index import PRELUDE_INDEX
from hcongr.context.versions import Entry
from hcongr.hosts.families import datatype_of
from hcongr.hosts.library import Library
from hcongr.hosts.rocq import counterparts, fixpoints, numbers
from hcongr.hosts.rocq.host import Rocq
from hcongr.hosts.rocq.reader import RocqReader, arity_of, ending_in, result_of
from hcongr.hosts.rocq.replays import Replays
from hcongr.hosts.rocq.views import Cases, View
from hcongr.hosts.wire import Declared, Node
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import infer, is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, as_constructor, convertible, whnf
from hcongr.kernel.declarations import Constructor, Definition
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, free_variables, function, level_variables
from hcongr.kernel.terms import (
    HAS_LEVEL_VARIABLE,
    PROP,
    Const,
    Declaration,
    Local,
    Sort,
    Term,
    app,
    apply,
    args_of,
    arrow,
    declaration_of,
    lam,
    var,
)

_EVERY_BINDER: Final = 1 << 30


class RocqLibrary(Library):
    def __init__(self, host: Rocq) -> None:
        super().__init__(host)
        self.rocq = host
        self.replays = Replays()
        self._operations = numbers.Operations(self.repairs, self.replays)
        self._families: dict[Declaration, Datatype] = {}  # by their inductives
        self._inlined: set[Declaration] = set()  # the definitions that are read as their bodies
        self._signs: set[Declaration] = set()  # `Zpos` and `Zneg`, where `Z` is `Int`
        self._views: dict[int, View] = {}
        self._readers: dict[int, list[RocqReader]] = {}  # that each declaration was read with
        self._lemmas: dict[int, list[Entry]] = {}

    def reader(self, nodes: list[Node]) -> RocqReader:
        return RocqReader(self, nodes)

    def reader_of(self, id: int, generalised: int = 0) -> RocqReader:
        """For the terms of a declaration."""
        reader = self.reader(self.lookup(id)[1])
        reader.atoms, reader.generalised = None, generalised
        self._readers.setdefault(id, []).append(reader)
        return reader

    def datatype(self, former: Declaration) -> Datatype | None:
        return self._families.get(former) or PRELUDE_INDEX.datatypes.get(former)

    def name_in_rocq(self, declaration: Declaration) -> str | None:
        id = self.origins.get(declaration)
        return None if id is None else self.lookup(id)[0].name

    def application(self, fn: Term, args: list[Term]) -> Term:
        """As our theories know it."""
        is_inlined = isinstance(fn, Const) and fn.declaration in self._inlined
        if is_inlined and len(args) >= arity_of(infer(fn)):
            return Reducer().unfold(apply(fn, args)) or fn
        if isinstance(fn, Const) and fn.declaration in self._signs and args:
            return numbers.read_integer(fn.declaration.name, args[0]) or apply(fn, args)
        return self.host.read_application(fn, args)

    def fit(self, term: Term, type: Term) -> Term:
        """`term` as a member of `type`, which Rocq has found it to be."""
        actual = infer(term)
        if convertible(actual, type):
            return term
        is_same_universe = levels.equivalent(universe_of(actual), universe_of(type))
        if not is_same_universe and (actual.flags | type.flags) & HAS_LEVEL_VARIABLE:
            raise KernelError("a type is needed in one universe, and may be in any")
        if isinstance(term, Sort):
            raise KernelError("a universe is too large for its place")
        if is_proposition(type):
            return self.repairs.assume(type, term)
        if self.rocq.unfolds and is_same_universe:
            return self.repairs.at(term, type)
        # Unlike a cast, this opaque function never brings `JMeq` into a proof.
        return app(self.repairs.assume(arrow(actual, type), lam("x", actual, var(0))), term)

    def exposed(self, term: Term) -> Term:
        """`term`, at the type that the fixpoints in its own compute to."""
        type = whnf(infer(term))
        while (former := declaration_of(type)) is not None and former in self.origins:
            declared, args = self.lookup(self.origins[former])[0], args_of(type)
            if declared.kind != "fixpoint" or len(args) <= declared.position:
                break
            subject = as_constructor(whnf(args[declared.position]))
            if not isinstance(declaration_of(subject), Constructor):
                break
            assert declared.value is not None
            meter.tick()
            type = whnf(self.reader_of(declared.id).read(declared.value, (), args))
        return self.fit(term, type)

    def cases(self, subject: Term) -> Cases:
        """How to take `subject` apart."""
        subject = self.exposed(subject)
        former = declaration_of(whnf(infer(subject)))
        if former is None or former not in self.origins:
            raise KernelError("the subject of a `match` is not known to be of an inductive type")
        declared = self.lookup(self.origins[former])[0]
        datatype = self.datatype(former)
        if datatype is None:
            return self._view(declared).cases(subject)
        members = [self.declaration(id) for id in declared.constructors]
        constructors = [member for member in members if isinstance(member, Constructor)]
        if len(constructors) != len(datatype.family.constructors):
            raise KernelError(f"the constructors of `{declared.name}` do not translate")
        return Cases(datatype.family, constructors, subject)

    def lemmas(self, ids: list[int]) -> list[Entry]:
        """What the search should know of these constants, and of all that they rest on."""
        found: list[Entry] = []
        seen = set(ids)
        for id in ids:  # the list grows meanwhile
            if id not in self._lemmas:
                self._lemmas[id] = self._own_lemmas(id)
            found += self._lemmas[id]
            for reader in self._readers.get(id, []):
                ids += [other for other in reader.mentioned if other not in seen]
                seen.update(reader.mentioned)
        return found

    def _own_lemmas(self, id: int) -> list[Entry]:
        declared = self.lookup(id)[0]
        with suppress(KernelError, LimitError):
            itself = self.declaration(id)
            if itself in self._inlined:
                return []
            if is_builtin(itself):
                decider = numbers.decider_of(itself)
                return [] if decider is None else [decider]
            if itself in self._operations.declared.values():
                return [self._operations.fact_about(declared.name)]
            if declared.kind == "fixpoint":
                return [*fixpoints.equations(self, declared)]
            if declared.constructors and itself not in self._families:
                is_data = result_of(itself.type) is not PROP
                return [self._view(declared).lemma()] if is_data else []
        return []

    def _view(self, declared: Declared) -> View:
        if declared.id not in self._views:
            type = self.declaration(declared.id)
            generalised = declared.params if type.universes else 0
            constructors = [
                self._opaque(self.lookup(id)[0], generalised) for id in declared.constructors
            ]
            self._readers[declared.id] += [self._readers[id][-1] for id in declared.constructors]
            view = View(declared, type, constructors, self.repairs)
            family = view.datatype.family
            self.origins[family.inductive] = declared.id
            self.origins.update(zip(family.constructors, declared.constructors, strict=True))
            self.context = self.context.extended([view.datatype])
            self._views[declared.id] = view
        return self._views[declared.id]

    def translate(self, declared: Declared, nodes: list[Node]) -> Declaration:
        name = declared.name
        if self.rocq.unfolds and (definition := numbers.definition_of(name)) is not None:
            self._inlined.add(definition)
            return definition
        if self.rocq.unfolds and numbers.has_fact(name):
            return self._operations.named(name, self.reader_of(declared.id).type(declared.type))
        found = self.host.shared(name) or self._declare(declared)
        if self.rocq.unfolds and name in counterparts.SIGNS:
            self._signs.add(found)
        if isinstance(found, Definition) and (
            name in counterparts.TRANSPORTS or _is_abbreviation(found)
        ):
            self._inlined.add(found)
        return found

    def _declare(self, declared: Declared) -> Declaration:
        """The most that our kernel accepts: with a body, and polymorphic."""
        binders = declared.params if declared.constructors else _EVERY_BINDER
        if declared.of is not None:
            owner = self.lookup(declared.of)[0]
            datatype = self._families.get(self.declaration(owner.id))
            if datatype is not None and (member := _member(declared, owner, datatype)) is not None:
                return member
            if declared.id in owner.constructors and not is_builtin(self.declaration(owner.id)):
                with suppress(KernelError, LimitError):
                    return self._view(owner).constructors[owner.constructors.index(declared.id)]
            binders = owner.params
        steps = [self._opaque]
        if declared.kind == "inductive":
            steps.insert(0, self._inductive)
        elif declared.kind == "definition":
            steps.insert(0, self._definition)
        for step in steps:
            for generalised in (binders, 0):
                try:
                    return step(declared, generalised)
                except (KernelError, LimitError) as error:
                    reason = str(error)
        raise KernelError(reason)

    def _opaque(self, declared: Declared, generalised: int) -> Declaration:
        type = self.reader_of(declared.id, generalised).type(declared.type)
        return declare.axiom(_short(declared), level_variables([type]), type)

    def _definition(self, declared: Declared, generalised: int) -> Declaration:
        assert declared.value is not None
        reader = self.reader_of(declared.id, generalised)
        variables, result = reader.telescope(declared.type)
        body = reader.read(declared.value, (), variables)
        actual = result_of(whnf(infer(body)))
        if isinstance(actual, Sort) and actual.level is not levels.ZERO:
            result = ending_in(result, actual.level)
        type, value = forall(variables, result), function(variables, self.fit(body, result))
        return declare.definition(_short(declared), level_variables([type]), type, value)

    def _inductive(self, declared: Declared, generalised: int) -> Declaration:
        generalised = min(generalised, declared.params)
        type = self.reader_of(declared.id, generalised).type(declared.type)
        constructors = [self.lookup(id)[0] for id in declared.constructors]
        universe = levels.ONE
        is_recursive = False
        for constructor in constructors:
            reader = self.reader_of(constructor.id, generalised)
            itself = reader.stand_ins[declared.id] = Local(declared.name, type)
            signature = reader.type(constructor.type)
            for field in Reducer().telescope(signature, arity_of(signature))[0][declared.params :]:
                universe = levels.maximum(universe, universe_of(field.type))
                is_recursive = is_recursive or itself in free_variables([field.type])
        universes = level_variables([type])
        datatype = datatype_of(
            replace(
                declared, name=_short(declared), universes=universes, is_structure=not is_recursive
            ),
            ending_in(type, universe),
            [(replace(c, name=_short(c)), self.reader_of(c.id, generalised)) for c in constructors],
        )
        family = datatype.family
        self._families[family.inductive] = datatype
        self.origins.update(zip(family.constructors, declared.constructors, strict=True))
        self._readers[declared.id] += [self._readers[c.id][-1] for c in constructors]
        self.context = self.context.extended([datatype])
        return family.inductive


def _is_abbreviation(definition: Definition) -> bool:
    """Whether it is another name for a type. With those written out, a type has one spelling."""
    result = result_of(definition.type)
    return isinstance(result, Sort) and result is not PROP


def _member(declared: Declared, owner: Declared, datatype: Datatype) -> Declaration | None:
    """A constructor, or a primitive projection."""
    if declared.id in owner.constructors:
        return datatype.family.constructors[owner.constructors.index(declared.id)]
    if declared.position < len(datatype.projections):
        return declaration_of(datatype.projections[declared.position].term)
    return None


def _short(declared: Declared) -> str:
    return declared.name.rpartition(".")[2]
