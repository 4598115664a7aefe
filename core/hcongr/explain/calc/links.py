"""Reads a proof by transitivity as the links of a chain."""

from collections.abc import Callable
from typing import Final, NamedTuple

from hcongr.context.constants import builtin
from hcongr.explain.calc.idioms import shortened
from hcongr.explain.visible import have_same_visible_parts
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Declaration, Term, apply, args_of, declaration_of
from hcongr.proof import equations, logic
from hcongr.proof.equations import EQ, HEQ, IFF, Equation

SYMBOLS: Final = {EQ: "=", HEQ: "≍", IFF: "↔"}


class _Law(NamedTuple):
    form: int
    arity: int


def _laws(name: str, arities: tuple[int, int, int]) -> dict[Declaration, _Law]:
    relations = zip(("Eq", "HEq", "Iff"), (EQ, HEQ, IFF), arities, strict=True)
    return {builtin(f"{r}.{name}"): _Law(form, n) for r, form, n in relations}


class LinkReader:
    """A chain is spelt out once. Where it occurs again it is one link, so the text stays linear."""

    def __init__(self, chains_heq: bool, is_opaque: Callable[[Term], bool]) -> None:
        """A proof that `is_opaque` is one link, and without `chains_heq` so is a chain of `≍`."""
        self._is_opaque = is_opaque
        self._chains_heq = chains_heq
        self._transitivity = _laws("trans", (6, 8, 5))
        self._symmetry = _laws("symm", (4, 5, 3))
        self._weakening = builtin("heq_of_eq")
        self._seen: set[Term] = set()

    def links(self, proof: Term, statement: Term) -> list[Equation]:
        """Empty unless `statement` is an `=`, `≍` or `↔`."""
        claimed = as_equation(statement, proof)
        if claimed is None or (claimed.form == HEQ and not self._chains_heq):
            return [claimed] if claimed else []
        links: list[Equation] = []
        todo = [(claimed, False)]
        while todo:
            meter.tick()
            link, is_reversed = todo.pop()
            if self._is_opaque(link.proof):
                _append(links, _reversed(link) if is_reversed else link)
            elif (turned := self._turned(link)) is not None:
                todo.append((turned, not is_reversed))
            elif halves := self._halves(link, is_outermost=not links and not todo):
                todo += [(half, is_reversed) for half in (halves if is_reversed else halves[::-1])]
            elif link.form == HEQ and declaration_of(link.proof) is self._weakening:
                _, lhs, rhs, inner = args_of(link.proof)
                todo.append((Equation(lhs, rhs, EQ, inner), is_reversed))
            else:
                _append(links, _reversed(link) if is_reversed else link)
        links = [link for link in links if not _is_idle(link)] or links[:1]
        if len(links) == 1 and links[0].form == claimed.form:
            return [Equation(claimed.lhs, claimed.rhs, claimed.form, links[0].proof)]
        if all(
            link.form != claimed.form for link in links
        ):  # equalities, which are to prove an `≍`
            links[-1] = Equation(links[-1].lhs, links[-1].rhs, HEQ, links[-1].heq())
        return links

    def is_chain(self, proof: Term, statement: Term) -> bool:
        link = as_equation(statement, proof)
        if link is None or (link.form == HEQ and not self._chains_heq):
            return False
        while (turned := self._turned(link)) is not None:
            link = turned
        if self._is_opaque(link.proof) or (link.proof is not proof and link.proof in self._seen):
            return False
        return bool(_arguments(link, self._transitivity))

    def _turned(self, link: Equation) -> Equation | None:
        args = _arguments(link, self._symmetry)
        return Equation(link.rhs, link.lhs, link.form, args[-1]) if args else None

    def _halves(self, link: Equation, is_outermost: bool) -> list[Equation]:
        args = _arguments(link, self._transitivity)
        if not args or (link.proof in self._seen and not is_outermost):
            return []
        self._seen.add(link.proof)
        middle, first, second = args[-4], args[-2], args[-1]
        return [
            Equation(link.lhs, middle, link.form, first),
            Equation(middle, link.rhs, link.form, second),
        ]


def _arguments(link: Equation, laws: dict[Declaration, _Law]) -> list[Term]:
    """Those of the link's proof, if it is an instance of one of the laws."""
    declaration = declaration_of(link.proof)
    if declaration is None or declaration not in laws:
        return []
    args = args_of(link.proof)
    return args if laws[declaration] == (link.form, len(args)) else []


def _is_idle(link: Equation) -> bool:
    """Whether its sides are convertible, and a reader would see one term twice."""
    is_alike = is_reflexivity(link.proof) and have_same_visible_parts(link.lhs, link.rhs)
    return is_alike or link.lhs is link.rhs


def _append(links: list[Equation], link: Equation) -> None:
    """Two steps of computation are one."""
    if link.form == EQ and is_reflexivity(shortened(link.proof)):
        link = equations.by_conversion(link.lhs, link.rhs)
    if links and is_reflexivity(links[-1].proof) and is_reflexivity(link.proof):
        link = equations.by_conversion(links.pop().lhs, link.rhs)
    links.append(link)


def _reversed(link: Equation) -> Equation:
    if link.form == EQ and is_reflexivity(link.proof):
        return equations.by_conversion(link.rhs, link.lhs)
    return link.symm()


def is_reflexivity(proof: Term) -> bool:
    return declaration_of(proof) is builtin("Eq.refl")


def as_equation(statement: Term, proof: Term) -> Equation | None:
    if (sides := logic.as_equality(statement)) is not None:
        return Equation(sides.lhs, sides.rhs, HEQ if sides.is_heterogeneous else EQ, proof)
    sides = logic.as_binary(logic.IFF, statement)
    return None if sides is None else Equation(sides.lhs, sides.rhs, IFF, proof)


def statement_of(link: Equation) -> Term:
    lhs, rhs = link.lhs, link.rhs
    if link.form == IFF:
        return apply(logic.IFF, [lhs, rhs])
    if link.form == EQ:
        return logic.cite_at("Eq", infer(lhs), [lhs, rhs])
    return logic.heterogeneous(lhs, rhs)
