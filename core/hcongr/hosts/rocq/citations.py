"""Finds where a proof cites the prelude's lemmas."""

from hcongr.context.constants import is_builtin
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Binder, Term, args_of, declaration_of, head_of


def lemma_of(proof: Term) -> str:
    """The name of the prelude's lemma that `proof` applies, or else the empty string."""
    declaration = declaration_of(proof)
    return declaration.name if declaration is not None and is_builtin(declaration) else ""


def citations(proof: Term, arities: dict[str, int]) -> list[Term]:
    """Each of these lemmas with so many arguments, but none inside another's. They may be open."""
    found: dict[Term, None] = {}
    seen: set[Term] = set()
    todo = [proof]
    while todo:
        meter.tick()
        term = todo.pop()
        if term in seen:
            continue
        seen.add(term)
        if isinstance(term, Binder):
            todo += [term.domain, term.body]
        elif isinstance(term, App):
            args = args_of(term)
            arity = arities.get(lemma_of(term), len(args) + 1)
            if arity > len(args):
                todo += [head_of(term), *args]
                continue
            for _ in args[arity:]:
                assert isinstance(term, App)
                term = term.fn
            found[term] = None
            todo += args[arity:]
    return list(found)
