"""A proof as `have`s and `calc`s that can stand in a document in place of the tactic."""

from collections.abc import Callable, Iterator
from typing import Final

from hcongr.context.constants import axioms_of
from hcongr.context.context import Binding, Context
from hcongr.context.variables import variable
from hcongr.elab.vocabulary import printer_in
from hcongr.explain.calc.template import Hole, Line, Piece, indented, joined
from hcongr.explain.calc.writer import Writer
from hcongr.explain.fields import show_with_fields
from hcongr.explain.reading import proves, read_back
from hcongr.explain.source import explicit_source_of
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.terms import Local, Term
from hcongr.proof.normal import anonymous
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Derivation, Problem, opened
from hcongr.syntax.printer import CAREFUL, ELLIPSIS, PLAIN

_MAX_SHOWN: Final = 2_000  # subterms; a larger term is written with `let`s


def calc_of(engine: Engine, problem: Problem, proof: Term, derivation: Derivation | None) -> str:
    """The plainest text that the kernel accepts again, with no axiom that `proof` does without."""
    context, statement = problem.opening.outer, problem.opening.statement
    writer = Writer(_Taken(engine, context), derivation)
    block = writer.whole(proof, statement)
    lines: list[Line] = block.haves + block.result
    if block.variables:
        lines = [[f"fun {block.head()} =>"], *indented(lines)]
    pieces, filler = joined(lines), _Filler(engine, problem, writer.variables, proof)
    for fill in (filler.plainest, filler.checked):
        text = _filled(pieces, fill)
        if ELLIPSIS not in text and proves(engine.scope, context, text, statement, proof):
            return text
    return _filled(pieces, filler.explicit)


def _filled(pieces: list[Piece], fill: Callable[[Hole], str]) -> str:
    return "".join([piece if isinstance(piece, str) else fill(piece) for piece in pieces])


class _Taken:
    def __init__(self, engine: Engine, context: Context) -> None:
        self._scope = engine.scope
        self._context = context

    def __contains__(self, name: object) -> bool:
        self._scope.move(self._context.entries)
        return name in self._context.notations.symbols or self._scope.find(str(name)) is not None


class _Filler:
    """Prints each hole. Its context has all the text's variables, whose names are distinct."""

    def __init__(self, engine: Engine, problem: Problem, bound: list[Local], whole: Term) -> None:
        self._engine = engine
        self._options = problem.options
        self._axioms = set(axioms_of(whole))
        engine.scope.move(problem.opening.outer.entries)
        self._bindings = {local: variable(engine.scope, local.name, local) for local in bound}
        self._context = problem.opening.outer.extended([*self._bindings.values()])

    def plainest(self, hole: Hole) -> str:
        return self._tactic(hole) or next(self._texts(hole))

    def checked(self, hole: Hole) -> str:
        tactic = self._tactic(hole)
        if tactic and self._follows(hole):
            return tactic
        return next((t for t in self._texts(hole) if self._fits(hole, t)), self.explicit(hole))

    def explicit(self, hole: Hole) -> str:
        text = explicit_source_of(self._engine, self._context, hole.term, is_one_line=True)
        return f"({text})" if hole.precedence or text.startswith("let ") else text

    def _texts(self, hole: Hole) -> Iterator[str]:
        scope, context = self._engine.scope, self._context
        printer = printer_in(scope, context, PLAIN, _MAX_SHOWN)
        yield show_with_fields(printer, hole.term, hole.precedence)
        for detail in (PLAIN, CAREFUL):
            yield printer_in(scope, context, detail, _MAX_SHOWN).show(hole.term, hole.precedence)

    def _fits(self, hole: Hole, text: str) -> bool:
        again = read_back(self._engine.scope, self._context, text, hole.type)
        if again is None or not (hole.type and is_proof(hole.term)):
            return again is not None and anonymous(again) is anonymous(hole.term)
        return self._axioms.issuperset(axioms_of(again))

    def _cited(self, hole: Hole) -> list[Binding] | None:
        """The premises of a theory's step, if it is one and each has a name."""
        self._engine.scope.move(self._context.entries)
        cited: list[Binding] = []
        for local in dict.fromkeys(hole.premises or ()):
            named = self._engine.scope.homonyms(local.name)
            cited += [binding for binding in named if binding.stands_for(local)]
        is_complete = hole.premises is not None and len(cited) == len(set(hole.premises))
        return cited if is_complete else None

    def _tactic(self, hole: Hole) -> str:
        cited = self._cited(hole)
        if cited is None:
            return ""
        return f"by cc only [{', '.join(map(self._engine.scope.spell, cited))}]"

    def _follows(self, hole: Hole) -> bool:
        goal = opened(self._engine.scope, self._context, hole.type or infer(hole.term), False)
        only = [*(self._cited(hole) or []), *goal.bindings]
        proof = attempt(self._engine, Problem(goal, "cc", [], only, self._options)).proof
        return proof is not None and self._axioms.issuperset(axioms_of(proof))
