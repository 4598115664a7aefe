"""Walks over terms: instantiating, abstracting, listing. None recurses on a large term."""

import itertools
from collections.abc import Sequence
from typing import Final

from hcongr.kernel import levels
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import (
    HAS_LEVEL_VARIABLE,
    HAS_LOCAL,
    SMALL,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Sort,
    Term,
    Var,
    app,
    apply,
    const,
    lam,
    pi,
    rebind,
    sort,
    var,
)

_walks: Final = itertools.count(1)


class Rewriter:
    """A bottom-up rewrite of a term, which visits each shared subterm once."""

    def replace(self, term: Term, binders: int) -> Term | None:
        """What `term` becomes under so many binders, or None to rewrite its parts."""
        raise NotImplementedError

    def rewrite(self, term: Term, binders: int = 0) -> Term:
        if term.size > SMALL:
            return self._rewrite_shared(term, binders)
        result = self.replace(term, binders)
        if result is not None:
            return result
        if isinstance(term, App):
            return app(self.rewrite(term.fn, binders), self.rewrite(term.arg, binders))
        if isinstance(term, Binder):
            domain = self.rewrite(term.domain, binders)
            return rebind(term, domain, self.rewrite(term.body, binders + 1))
        return term

    def _rewrite_shared(self, root: Term, depth: int) -> Term:
        done: dict[tuple[Term, int], Term] = {}
        todo = [(root, depth, False)]
        results: list[Term] = []
        while todo:
            meter.tick()
            term, binders, parts_done = todo.pop()
            if parts_done:
                second = results.pop()
                first = results.pop()
                new = (
                    rebind(term, first, second) if isinstance(term, Binder) else app(first, second)
                )
                done[term, binders] = new
                results.append(new)
                continue
            known = done.get((term, binders)) or self.replace(term, binders)
            if known is not None:
                results.append(known)
            elif isinstance(term, App):
                todo.append((term, binders, True))
                todo.append((term.arg, binders, False))
                todo.append((term.fn, binders, False))
            elif isinstance(term, Binder):
                todo.append((term, binders, True))
                todo.append((term.body, binders + 1, False))
                todo.append((term.domain, binders, False))
            else:
                results.append(term)
        return results[0]


class _Instantiator(Rewriter):
    def __init__(self, values: list[Term]) -> None:
        self.values = values

    def replace(self, term: Term, binders: int) -> Term | None:
        if term.loose <= binders:
            return term
        if isinstance(term, Var):
            return self.values[binders - term.index - 1]  # negative; see `instantiate`
        return None


def instantiate(body: Term, values: list[Term]) -> Term:
    """`body` with a closed value for each loose variable.

    `values` are in the order of their binders, outermost first, and indices count from the
    innermost. So index `i` gets `values[-i - 1]`, and a telescope only ever appends.
    """
    if body.loose == 0:
        return body
    if isinstance(body, Var):
        return values[-body.index - 1]
    if body.size <= SMALL and isinstance(body, App):
        return app(instantiate(body.fn, values), instantiate(body.arg, values))
    return _Instantiator(values).rewrite(body)


def beta(fn: Term, args: list[Term]) -> Term:
    """Apply `fn`, substituting as many arguments as it has binders for."""
    taken = 0
    while taken < len(args) and isinstance(fn, Lambda):
        fn = fn.body
        taken += 1
    return apply(instantiate(fn, args[:taken]), args[taken:])


class _Abstractor(Rewriter):
    def __init__(self, variables: list[Local]) -> None:
        self.positions: dict[Term, int] = {}
        self.bound = len(variables)  # how many of them are bound here
        self.oldest = variables[0].newest
        for position, local in enumerate(variables):
            self.positions[local] = position
            self.oldest = min(self.oldest, local.newest)

    def replace(self, term: Term, binders: int) -> Term | None:
        if term.newest < self.oldest:
            return term
        if isinstance(term, Local):
            position = self.positions.get(term, self.bound)
            return var(binders + self.bound - position - 1) if position < self.bound else term
        return None


def _bind(variables: list[Local], body: Term, as_pi: bool) -> Term:
    if not variables:
        return body
    abstractor = _Abstractor(variables)
    body = abstractor.rewrite(body)
    for local in reversed(variables):
        meter.tick()
        abstractor.bound -= 1
        name, domain = local.name, abstractor.rewrite(local.type)
        body = pi(name, domain, body, local.mode) if as_pi else lam(name, domain, body, local.mode)
    return body


def forall(variables: Sequence[Local], body: Term) -> Term:
    """`Π variables, body`."""
    return _bind(list(variables), body, True)


def function(variables: Sequence[Local], body: Term) -> Term:
    """`fun variables => body`."""
    return _bind(list(variables), body, False)


class _Replacer(Rewriter):
    def __init__(self, replacements: dict[Term, Term]) -> None:
        self.replacements = replacements

    def replace(self, term: Term, binders: int) -> Term | None:
        return self.replacements.get(term)


def replace(term: Term, replacements: dict[Term, Term]) -> Term:
    """Replace closed subterms by closed terms."""
    return _Replacer(replacements).rewrite(term) if replacements else term


class _LevelInstantiator(Rewriter):
    def __init__(self, values: dict[str, Level]) -> None:
        self.values = values

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_LEVEL_VARIABLE:
            return term
        if isinstance(term, Sort):
            return sort(levels.substitute(term.level, self.values))
        if isinstance(term, Const):
            return const(term.declaration, [levels.substitute(u, self.values) for u in term.levels])
        return None


def instantiate_levels(term: Term, names: list[str], values: list[Level]) -> Term:
    if not term.flags & HAS_LEVEL_VARIABLE:
        return term
    return _LevelInstantiator(dict(zip(names, values, strict=True))).rewrite(term)


def leaves(roots: Sequence[Term], flags: int) -> list[Term]:
    """The leaves that have one of `flags`, each once, from left to right.

    The type of a variable counts as part of it, and its leaves come first.
    """
    todo: list[Term | None] = [root for root in roots if root.flags & flags]
    if not todo:
        return []
    todo.reverse()
    # Another thread's walk may renumber a term. That costs a second visit, and never skips one.
    walk = next(_walks)
    found: dict[Term, None] = {}
    waiting: list[Term] = []  # a None in `todo` says that the type of `waiting[-1]` is done
    while todo:
        meter.tick()
        term = todo.pop()
        if term is None:
            found[waiting.pop()] = None
        while term is not None and term.flags & flags and term.visit != walk:
            term.visit = walk
            if isinstance(term, App):
                if term.arg.flags & flags and term.arg.visit != walk:
                    todo.append(term.arg)
                term = term.fn
            elif isinstance(term, Local):
                waiting.append(term)
                todo.append(None)
                term = term.type
            elif isinstance(term, Binder):
                todo.append(term.body)
                term = term.domain
            else:
                found[term] = None
                break
    return list(found)


def free_variables(roots: Sequence[Term]) -> list[Local]:
    """The free variables of `roots` as a telescope: each after those that its type mentions."""
    return [leaf for leaf in leaves(roots, HAS_LOCAL) if isinstance(leaf, Local)]


def level_variables(roots: Sequence[Term]) -> list[str]:
    """The names of the universe variables in `roots`."""
    names: dict[str, None] = {}
    for leaf in leaves(roots, HAS_LEVEL_VARIABLE):
        if isinstance(leaf, Sort):
            names.update(dict.fromkeys(leaf.level.variables))
        elif isinstance(leaf, Const):
            for level in leaf.levels:
                names.update(dict.fromkeys(level.variables))
    return list(names)
