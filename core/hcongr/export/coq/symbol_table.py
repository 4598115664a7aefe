"""What each declaration is called in one Coq file."""

from dataclasses import dataclass, replace
from typing import Final

from hcongr.context.constants import builtin
from hcongr.export.contents import Families
from hcongr.export.coq import counterparts
from hcongr.export.coq.identifiers import Names
from hcongr.export.coq.universes import Instance, Universes
from hcongr.export.implicits import Hiding, hiding_of
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.terms import Const, Declaration

UIP: Final = builtin("eq_of_heq")
_HEQ_REC: Final = builtin("HEq.rec")


@dataclass(frozen=True)
class HEqLevels:
    """The levels at which `HEq` is a family of its own, if it must be. At 1 it is Coq's `JMeq`."""

    lowest: int = 1  # `JMeq` serves for proofs too, unless the recursor is used on them
    of_axiom: int = 1  # the highest at which `eq_of_heq` is used; the others follow from that


class NeedsHEqLevelsError(Exception):
    """The file must be written again."""

    def __init__(self, heq_levels: HEqLevels) -> None:
        self.heq_levels = heq_levels


class SymbolTable:
    def __init__(
        self,
        own: dict[Declaration, str],
        families: Families,
        heq_levels: HEqLevels | None,
        hides: bool,
    ) -> None:
        """`own` are the document's declarations, with the names that they would like."""
        self.families = families
        self.hides = hides
        self.universes = Universes(families, pins_heq=heq_levels is not None)
        # The one copy of `eq_of_heq` that is an axiom.
        self.uip = Instance(UIP, (heq_levels.of_axiom if heq_levels else 1,))
        self.names = Names(counterparts.NAMES)
        self.own = dict(zip(own, self.names.of_document(list(own.values())), strict=True))
        self._heq_levels = heq_levels
        self._given: dict[Instance, str] = {}
        self._hidings: dict[Instance, Hiding] = {}

    def instance(self, constant: Const) -> Instance:
        instance = self.universes.instance(constant)
        declaration, heq_levels = instance.declaration, self._heq_levels
        if heq_levels is None:
            if declaration is _HEQ_REC:
                raise NeedsHEqLevelsError(HEqLevels())
        elif declaration is _HEQ_REC and instance.levels[-1] < heq_levels.lowest:
            raise NeedsHEqLevelsError(replace(heq_levels, lowest=0))
        elif declaration is UIP and instance.levels[0] > heq_levels.of_axiom:
            raise NeedsHEqLevelsError(replace(heq_levels, of_axiom=instance.levels[0]))
        elif declaration is UIP or counterparts.is_about_jmeq(declaration):
            return Instance(declaration, (max(instance.levels[0], heq_levels.lowest),))
        return instance

    def counterpart(self, instance: Instance) -> counterparts.Counterpart | None:
        """What stands for it in Coq's library. The file declares everything else."""
        is_usual = instance == self.universes.usual(instance.declaration)
        return counterparts.counterpart(instance.declaration) if is_usual else None

    def name(self, instance: Instance) -> str:
        if instance not in self._given:
            self._given[instance] = self._choose_name(instance)
        return self._given[instance]

    def _choose_name(self, instance: Instance) -> str:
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
