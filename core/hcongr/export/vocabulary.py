"""What each declaration is called in one Coq file."""

from hcongr.elab.scope import builtin
from hcongr.export import library
from hcongr.export.implicits import Hiding, hiding_of
from hcongr.export.names import Names
from hcongr.export.universes import Families, Instance, Universes
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.terms import Const, Declaration

UIP = builtin("eq_of_heq")
_HEQ_REC = builtin("HEq.rec")


class NeedsStrataError(Exception):
    """The file must be written again, with `HEq` copied by level and `eq_of_heq` at `level`."""

    def __init__(self, level: int) -> None:
        self.level = level


class Vocabulary:
    def __init__(
        self, own: dict[Declaration, str], families: Families, uip_level: int | None
    ) -> None:
        """`own` are the document's declarations, with the names that they would like."""
        self.families = families
        self.universes = Universes(families, pins_heq=uip_level is not None)
        self.uip = Instance(UIP, (uip_level or 1,))  # the one copy that is an axiom
        self.names = Names(library.NAMES)
        self.own = dict(zip(own, self.names.of_document(list(own.values())), strict=True))
        self._is_stratified = uip_level is not None
        self._given: dict[Instance, str] = {}
        self._hidings: dict[Instance, Hiding] = {}

    def instance(self, constant: Const) -> Instance:
        instance = self.universes.instance(constant)
        if instance.declaration is _HEQ_REC and not self._is_stratified:
            raise NeedsStrataError(1)
        if instance.declaration is UIP and instance.levels > self.uip.levels:
            raise NeedsStrataError(instance.levels[0])
        return instance

    def counterpart(self, instance: Instance) -> library.Counterpart | None:
        """What stands for it in Coq's library. The file declares everything else."""
        is_usual = instance == self.universes.usual(instance.declaration)
        return library.counterpart(instance.declaration) if is_usual else None

    def name(self, instance: Instance) -> str:
        if instance not in self._given:
            self._given[instance] = self._christen(instance)
        return self._given[instance]

    def _christen(self, instance: Instance) -> str:
        if (counterpart := self.counterpart(instance)) is not None:
            return self.names.of_library(counterpart.path)
        declaration = instance.declaration
        usual = self.uip if declaration is UIP else self.universes.usual(declaration)
        name = self.own.get(declaration, declaration.name)
        if instance == usual:
            return name if declaration in self.own else self.names.auxiliary(name)
        choices = zip(instance.levels, self.universes.of(declaration).pinned, strict=True)
        return self.names.auxiliary("_".join([name, "at", *(str(n) for n, pin in choices if pin)]))

    def hiding(self, instance: Instance) -> Hiding:
        if instance not in self._hidings:
            counterpart = self.counterpart(instance)
            is_plain = isinstance(instance.declaration, Recursor) or (
                counterpart is not None and not counterpart.hides_alike
            )
            self._hidings[instance] = Hiding() if is_plain else hiding_of(instance.type)
        return self._hidings[instance]

    def explicit_name(self, instance: Instance) -> str:
        """The name to apply to all its arguments."""
        counterpart = self.counterpart(instance)
        may_hide = self.hiding(instance).positions or (counterpart and not counterpart.hides_alike)
        return f"@{self.name(instance)}" if may_hide else self.name(instance)
