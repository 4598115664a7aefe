"""Replaces the holes of a half-elaborated term by variables, so that the kernel can type it."""

from hcongr.context.holes import Finisher, Holes, leaves_with
from hcongr.kernel import levels
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate_levels, replace
from hcongr.kernel.terms import HAS_HOLE, HAS_LOCAL, Const, Local, Sort, Term, const, sort


class Freezer(Finisher):
    """Fills in terms, and puts a universe variable for each level that is yet to be inferred."""

    def __init__(self, holes: Holes) -> None:
        super().__init__(holes)
        self._levels: dict[str, Level] = {}  # by the name of the hole
        self._originals: dict[Term, Term] = {}

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_HOLE:
            return term
        if isinstance(term, Sort):
            return sort(self._level(term.level))
        if isinstance(term, Const):
            return const(term.declaration, [self._level(level) for level in term.levels])
        frozen = super().replace(term, binders)
        if frozen is not None:
            self._originals[frozen] = term
        return frozen

    def _level(self, level: Level) -> Level:
        for name in level.variables:
            if name.startswith(levels.HOLE_PREFIX) and name not in self._levels:
                self._levels[name] = levels.variable(f"u✝{len(self._levels) + 1}")
        return levels.substitute(level, self._levels)

    def thaw(self, term: Term) -> Term:
        """A term over frozen variables and levels, as it is among the holes."""
        names = [str(level) for level in self._levels.values()]
        holes = [levels.variable(name) for name in self._levels]
        term = replace(term, self._originals)
        return instantiate_levels(term, names, holes) if names else term


def variables_of(holes: Holes, roots: list[Term]) -> list[Local]:
    """As `free_variables`, but it sees through the solved holes in the variables' types."""
    found: dict[Local, None] = {}
    for root in roots:
        _collect(holes, root, found)
    return list(found)


def _collect(holes: Holes, term: Term, found: dict[Local, None]) -> None:
    for leaf in leaves_with(holes.fill(term), HAS_LOCAL):
        if isinstance(leaf, Local) and leaf not in found:
            with meter:
                _collect(holes, leaf.type, found)
            found[leaf] = None
