"""A proof as `have`s and `calc`s that can stand in a document in place of the tactic."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Final

from hcongr.context.constants import axioms_of
from hcongr.context.context import Binding, Context
from hcongr.context.variables import variable
from hcongr.elab.vocabulary import printer_in
from hcongr.explain.calc.calculation import Writer
from hcongr.explain.calc.template import Hole, Line, Piece, indented, joined
from hcongr.explain.fields import show_with_fields
from hcongr.explain.read_back import proves, read_back
from hcongr.explain.source import explicit_source_of
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.conversion import convertible
from hcongr.kernel.errors import LimitError
from hcongr.kernel.substitution import free_variables
from hcongr.kernel.terms import Local, Term
from hcongr.proof.normal import anonymous
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.lemmas import is_lemma
from hcongr.search.problem import Derivation, Problem, opened
from hcongr.syntax.printer import CAREFUL, ELLIPSIS, PLAIN

_MAX_SHOWN: Final = 2_000  # subterms; a larger term is written with `let`s
_MAX_STEP: Final = 100  # characters; a longer proof of one step gives way to a tactic


def calc_of(engine: Engine, problem: Problem, proof: Term, derivations: list[Derivation]) -> str:
    """The plainest text that the kernel accepts again, with no axiom that `proof` does without.

    Its first line sets no margin for the others, so it can be pasted at any column.
    """
    context, statement = problem.opening.outer, problem.opening.statement
    writer = Writer(_Taken(engine, context), derivations)
    block = writer.write(proof, statement)
    lines: list[Line] = block.haves + block.result
    if block.variables:
        lines = [[f"fun {block.head()} =>"], *indented(lines)]
    elif block.haves:
        lines = [["show ", Hole(statement), " from"], *indented(lines)]
    pieces, filler = joined(lines), _Filler(engine, problem, writer.variables, proof)
    for fill in (filler.plainest, filler.convertible, filler.exact):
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

    def __init__(self, engine: Engine, problem: Problem, bound: list[Local], proof: Term) -> None:
        self._engine = engine
        self._options = problem.options
        self._axioms = set(axioms_of(proof))
        engine.scope.move(problem.opening.outer.entries)
        bindings = [variable(engine.scope, local.name, local) for local in bound]
        self._context = problem.opening.outer.extended([*bindings])
        self._tactics: dict[Hole, str] = {}

    # The ways to fill a hole, from the most readable to the surest.

    def plainest(self, hole: Hole) -> str:
        """No hole is read back by itself."""
        return self._best(hole, next(self._texts(hole)))

    def convertible(self, hole: Hole) -> str:
        """A statement need only read back as one that converts to it."""
        return self._checked(hole, _converts)

    def exact(self, hole: Hole) -> str:
        return self._checked(hole, lambda a, b: anonymous(a) is anonymous(b))

    def explicit(self, hole: Hole) -> str:
        text = explicit_source_of(self._engine, self._context, hole.term, is_one_line=True)
        return f"({text})" if hole.precedence or text.startswith("let ") else text

    def _checked(self, hole: Hole, agree: Callable[[Term, Term], bool]) -> str:
        for text in self._texts(hole):
            again = read_back(self._engine.scope, self._context, text, hole.type)
            if again is not None and _is_step(hole):
                if self._axioms.issuperset(axioms_of(again)):
                    return self._best(hole, text)
            elif again is not None and agree(again, hole.term):
                return text
        return (_is_step(hole) and self._tactic(hole)) or self.explicit(hole)

    def _best(self, hole: Hole, text: str) -> str:
        """A theory's step, and any that is long, is a call of the prover if that repeats it."""
        is_machinery = hole.is_rule or (len(text) > _MAX_STEP and _is_step(hole))
        return (is_machinery and self._tactic(hole)) or text

    def _texts(self, hole: Hole) -> Iterator[str]:
        scope, context = self._engine.scope, self._context
        printer = printer_in(scope, context, PLAIN, _MAX_SHOWN)
        yield show_with_fields(printer, hole.term, hole.precedence)
        for detail, is_head_explicit in product((PLAIN, CAREFUL), (False, True)):
            printer = printer_in(scope, context, detail, _MAX_SHOWN)
            printer.spelt_out = {hole.term} if is_head_explicit and _is_step(hole) else set()
            yield printer.show(hole.term, hole.precedence)

    def _tactic(self, hole: Hole) -> str:
        """One that proves the step from the hypotheses that its term cites, or else nothing."""
        if hole not in self._tactics:
            cited = self._cited(hole)
            # With quantifiers, a search that fails would take long.
            tactics = ["cc"] if any(map(is_lemma, cited)) else ["cc", "grind"]
            found = next((t for t in tactics if self._follows(hole, t, cited)), None)
            self._engine.scope.move(self._context.entries)
            names = ", ".join(map(self._engine.scope.spell, cited))
            self._tactics[hole] = f"by {found} only [{names}]" if found else ""
        return self._tactics[hole]

    def _cited(self, hole: Hole) -> list[Binding]:
        scope = self._engine.scope
        scope.move(self._context.entries)
        used = sorted(filter(is_proof, free_variables([hole.term])), key=lambda v: v.newest)
        named = [b for local in used for b in scope.homonyms(local.name) if b.stands_for(local)]
        return [binding for binding in named if not binding.is_ambient]

    def _follows(self, hole: Hole, tactic: str, cited: list[Binding]) -> bool:
        goal = opened(self._engine.scope, self._context, hole.type or infer(hole.term), False)
        problem = Problem(goal, tactic, [], [*cited, *goal.bindings], self._options)
        proof = attempt(self._engine, problem.with_tactic(tactic)).proof
        return proof is not None and self._axioms.issuperset(axioms_of(proof))


def _is_step(hole: Hole) -> bool:
    return hole.type is not None and not hole.precedence and is_proof(hole.term)


def _converts(a: Term, b: Term) -> bool:
    try:
        return convertible(infer(a), infer(b)) and convertible(a, b)
    except LimitError:
        return False
