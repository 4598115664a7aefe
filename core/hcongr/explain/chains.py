"""Turns the paths of the proof forest into claims, which are an explanation's raw steps.

The closure knows a true proposition as one that equals `True`. A reader is told that it holds.
"""

from typing import Final

from hcongr.closure.derivation import Chain, Hop
from hcongr.closure.reasons import Congruence, Given
from hcongr.context.context import Binding, Context
from hcongr.ematch.instantiation import Instance
from hcongr.explain.argument import CALCULATION, CONGRUENCE, CONVERSION, Claim, Support
from hcongr.explain.visible import explicitness, is_unfolding_residue, own_definition
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import EXPLICIT, PROP, Term, app, args_of
from hcongr.proof import equations, logic
from hcongr.proof.logic import FALSE, TRUE
from hcongr.search.problem import Derivation, Lemma

# These rules also rest on the equality of types and indices, which comes before their last premise.
_ABOUT_MEMBERS: Final = ("injectivity", "disjointness")
_PROJECTIONS: Final = ("And.left", "And.right")  # a part of an assumption is just assumed
_FROM: Final = " from"  # a rule whose words end so is one line, with its hypotheses' names


class ChainReader:
    """Reads the chains of one context. `assumed` are the hypotheses that the proof introduced."""

    def __init__(
        self, context: Context, assumed: set[Binding], lemmas: dict[Derivation, Support]
    ) -> None:
        self._lemmas = lemmas
        self._context = context
        self._assumed = assumed
        self._links: dict[Hop, Support] = {}  # each from the hop's left side to its right
        self._chains: dict[tuple[Term, Term], Support] = {}
        self._facts: dict[Claim, Support] = {}

    def read(self, chain: Chain) -> Support:
        for hop in chain.all_hops():
            meter.tick()
            self._links[hop] = self._link(hop)
        return self._chain(chain)

    def _claim(
        self, lhs: Term, rhs: Term | None, kind: str, reason: str, supports: list[Support]
    ) -> Support:
        claim = Claim(self._context, lhs, rhs, kind, reason)
        once: dict[Claim, Support] = {}
        for support in supports:
            if support.claim not in once or once[support.claim].is_aside:
                once[support.claim] = support
        claim.supports = supports if kind == CALCULATION else list(once.values())
        return Support(claim)

    def _premises(self, chains: list[Chain]) -> list[Support]:
        return [self._chain(chain) for chain in chains if chain.lhs is not chain.rhs]

    # One hop.

    def _link(self, hop: Hop) -> Support:
        reason, kind = hop.reason, hop.reason.kind
        if isinstance(reason, Lemma):
            return self._lemma(hop, self._lemmas[reason.derivation])
        if isinstance(reason, Given):
            return self._given(hop, reason)
        if isinstance(reason, Congruence):
            return self._claim(hop.lhs, hop.rhs, kind, kind, self._arguments(hop))
        if kind == CONVERSION:
            return self._conversion(hop.lhs, hop.rhs)
        if kind in _ABOUT_MEMBERS:
            supports = [support.aside() for support in self._premises(hop.premises[:-1])]
            supports += self._premises(hop.premises[-1:])
        else:
            supports = self._premises(hop.premises)
        if kind == "equality" or reason.law == "iff_of_iff":
            return self._restatement(hop, supports)
        if reason.law in _PROJECTIONS and supports and supports[0].claim.kind == "assumption":
            return Support(supports[0].claim.restated(hop.lhs, hop.rhs))
        if reason.law == "modus_ponens" and supports and supports[0].claim.kind == "lemma":
            claim = supports[0].claim.restated(hop.lhs, hop.rhs)  # with one more condition met
            claim.supports = claim.supports + supports[1:]
            return Support(claim)
        link = self._claim(hop.lhs, hop.rhs, kind, reason.words.removesuffix(_FROM), supports)
        link.claim.is_summary = reason.words.endswith(_FROM)
        link.claim.subject = reason.subject
        return link

    def _restatement(self, hop: Hop, supports: list[Support]) -> Support:
        """That `a = b` holds, and that `a` equals `b`, are one thing to a reader."""
        if not supports:
            return self._claim(hop.lhs, hop.rhs, "reflexivity", "reflexivity", [])
        only = supports[0].claim
        if hop.premises[0].rhs is TRUE and only.rhs is None:
            return Support(only.restated(hop.lhs, hop.rhs))
        link = self._claim(hop.lhs, hop.rhs, "logic", "restating", supports)
        if hop.rhs is TRUE:
            self._facts[link.claim] = supports[0]
        return link

    def _lemma(self, hop: Hop, lemma: Support) -> Support:
        """A fact that the search proved on the way, perhaps from hypotheses that are now met."""
        if hop.premises:
            supports = [lemma, *self._premises(hop.premises)]
            return self._claim(hop.lhs, hop.rhs, "logic", "meeting its conditions", supports)
        if lemma.claim.rhs is not None and {lemma.start, lemma.end} == {hop.lhs, hop.rhs}:
            return lemma.turned(lemma.start is not hop.lhs)
        link = self._claim(hop.lhs, hop.rhs, "logic", "restating", [lemma])
        self._facts[link.claim] = lemma
        return link

    def _given(self, hop: Hop, reason: Given) -> Support:
        source, supports = reason.source, self._premises(hop.premises)
        link = self._claim(hop.lhs, hop.rhs, reason.kind, reason.words, supports)
        claim = link.claim
        claim.relation = "=" if reason.form == equations.EQ else ""
        if isinstance(reason, Instance):
            written = [value for variable, value in reason.arguments if variable.mode == EXPLICIT]
            conditions = {infer(value) for value in written}
            claim.terms = [value for value in written if not is_proposition(infer(value))]
            if source is None:
                claim.reason = "instantiating" + " at" * bool(claim.terms)
            else:
                claim.supports = [g.aside(not _is_among(g, conditions)) for g in claim.supports]
        elif reason.kind == "witness":
            claim.reason, claim.terms = "the proof", [reason.proof]
        if source in self._assumed:
            claim.kind = claim.reason = "assumption"
            claim.reason += " at" * bool(claim.terms)
        elif source is not None and source.is_ambient:
            claim.kind, claim.reason = "instance", "a given instance"
            claim.reason += " at" * bool(claim.terms)
        elif source is not None:
            is_hypothesis = source.is_fact and reason.kind != "lemma"
            claim.source, claim.reason = source, "hypothesis" if is_hypothesis else "lemma"
        return link

    def _arguments(self, hop: Hop) -> list[Support]:
        """The closure takes the arguments one at a time. A reader takes them together."""
        shown = zip(explicitness(hop.lhs)[::-1], explicitness(hop.rhs)[::-1], strict=False)
        supports: list[Support] = []
        is_reversed = False
        while True:
            meter.tick()
            function, *arguments = hop.premises
            for argument, is_shown in zip(reversed(arguments), shown, strict=False):
                for support in self._premises([argument]):
                    supports.append(support.turned(is_reversed).aside(not any(is_shown)))
            if len(function.hops) != 1 or not isinstance(function.hops[0].reason, Congruence):
                break
            hop = function.hops[0]
            is_reversed = is_reversed != (hop.lhs is not function.lhs)
        for support in self._premises([function]):
            is_seen = any(explicitness(function.lhs)) or not args_of(function.lhs)
            supports.append(support.turned(is_reversed).aside(not is_seen))
        return supports[::-1]

    def _conversion(self, lhs: Term, rhs: Term) -> Support:
        names = dict.fromkeys(filter(None, [own_definition(lhs), own_definition(rhs)]))
        reason = f"the definition of `{'` and of `'.join(names)}`" if names else "computation"
        return self._claim(lhs, rhs, CONVERSION, reason, [])

    # A whole chain.

    def _chain(self, chain: Chain) -> Support:
        lhs, rhs = chain.lhs, chain.rhs
        if (lhs, rhs) not in self._chains:
            links = [self._links[hop].turned(not forwards) for hop, forwards in chain.steps()]
            if links:
                support = self._joined(links)
            elif lhs is rhs is TRUE:
                support = self._claim(TRUE, None, "logic", "definition", [])
            else:
                kind = "reflexivity" if lhs is rhs else "proof irrelevance"
                support = self._claim(lhs, rhs, kind, kind, [])
            self._chains[rhs, lhs] = support.turned()
            self._chains[lhs, rhs] = support
        return self._chains[lhs, rhs]

    def _joined(self, links: list[Support]) -> Support:
        terms = [links[0].start, *[link.end for link in links]]
        cuts = [i for i, term in enumerate(terms) if term is TRUE or term is FALSE]
        if not cuts or not all(infer(term) is PROP for term in terms):
            return self._calculation(links)
        first, last = cuts[0], cuts[-1]
        parts = [links[:first], _backwards(links[last:])]
        facts = [self._decided(part) for part in parts if part]
        if first < last:
            between = links[first:last]
            facts.append(self._absurdity(between if terms[first] is FALSE else _backwards(between)))
        if len(facts) == 1:
            return facts[0]
        if first == last:
            reason = "both being true" if terms[first] is TRUE else "both being false"
            return self._claim(terms[0], terms[-1], "logic", reason, facts)
        if first == 0 or last == len(links):
            subject, value = (terms[-1], terms[0]) if first == 0 else (terms[0], terms[-1])
            return self._claim(_said(subject, value), None, "contradiction", "contradiction", facts)
        return self._claim(terms[0], terms[-1], "contradiction", "contradiction", facts)

    def _absurdity(self, links: list[Support]) -> Support:
        """From `False` to `True`."""
        if len(links) == 1:
            return self._decided(links)
        supports = [self._decided(links[1:]), self._decided(_backwards(links[:1]))]
        return self._claim(FALSE, None, "contradiction", "contradiction", supports)

    def _decided(self, links: list[Support]) -> Support:
        """From a proposition to `True` or `False`."""
        *rewriting, last = links
        if last.claim not in self._facts:
            self._facts[last.claim] = _as_fact(last)
        fact = self._facts[last.claim]
        if not rewriting:
            return fact
        statement = _said(links[0].start, last.end)
        change = self._calculation(_backwards(rewriting))
        kind, reason = change.claim.kind, change.claim.reason
        if kind == CONGRUENCE and not change.claim.supports:
            return Support(fact.claim.restated(statement, None)) if fact.claim.rhs is None else fact
        if kind == CONGRUENCE and (same := _stating(statement, change.supports())) is not None:
            return same  # `a = b` is not `a = a` with `b` put for `a`
        if kind == CONGRUENCE:
            supports = [fact, *change.supports()]
            return self._claim(statement, None, kind, "substituting equals", supports)
        if kind in (CONVERSION, "symmetry"):
            return self._claim(statement, None, kind, reason, [fact, *change.supports()])
        return self._claim(statement, None, "logic", "an equivalence", [fact, change])

    def _calculation(self, links: list[Support]) -> Support:
        runs = [[links[0]]]
        for link in links[1:]:
            meter.tick()
            if _is_one_step(runs[-1][-1], link):
                runs[-1].append(link)
            else:
                runs.append([link])
        steps = [run[0] if len(run) == 1 else self._merged(run) for run in runs]
        if len(steps) == 1:
            return steps[0]
        return self._claim(links[0].start, links[-1].end, CALCULATION, "calculation", steps)

    def _merged(self, run: list[Support]) -> Support:
        lhs, rhs = run[0].start, run[-1].end
        conversion = self._conversion(lhs, rhs)
        if all(link.claim.kind == CONVERSION for link in run):
            return conversion
        supports = [support for link in run for support in link.supports()]
        reasons = [conversion.claim.reason, CONGRUENCE]
        reason = " and ".join(reasons if run[0].claim.kind == CONVERSION else reasons[::-1])
        return self._claim(lhs, rhs, CONGRUENCE, reason, supports)


def _as_fact(link: Support) -> Support:
    """The closure takes `¬ p` for `p → False`, but a reader needs no law of implication for it."""
    claim = link.claim.restated(_said(link.start, link.end), None)
    only = claim.supports[0].claim if len(claim.supports) == 1 else None
    if only is not None and only.rhs is None and claim.kind == "logic":
        denied = _denied(claim.lhs)
        if denied is not None and denied is _denied(only.lhs):
            return claim.supports[0]
        if denied is not None and _denied(denied) is only.lhs:
            claim.reason = "double negation"
    if claim.lhs is FALSE and claim.kind == "logic":
        claim.kind = claim.reason = "contradiction"
    return Support(claim)


def _stating(statement: Term, supports: list[Support]) -> Support | None:
    """The support that is this very equation, if there is one."""
    sides = logic.as_equality(statement)
    for support in supports:
        if sides and {support.start, support.end} == {sides.lhs, sides.rhs}:
            return support.turned(support.start is not sides.lhs)
    return None


def _denied(proposition: Term) -> Term | None:
    arrow = logic.as_arrow(proposition)
    return arrow.lhs if arrow is not None and arrow.rhs is FALSE else None


def _is_one_step(before: Support, after: Support) -> bool:
    """Whether the term between two links is only a stage of unfolding."""
    kinds = {before.claim.kind, after.claim.kind}
    return kinds == {CONVERSION} or (
        kinds <= {CONVERSION, CONGRUENCE} and is_unfolding_residue(before.end)
    )


def _is_among(support: Support, propositions: set[Term]) -> bool:
    claim = support.claim
    sides = [logic.as_equality(proposition) for proposition in propositions]
    is_equation = any(s and {s.lhs, s.rhs} == {claim.lhs, claim.rhs} for s in sides)
    return is_equation or claim.lhs in propositions


def _backwards(links: list[Support]) -> list[Support]:
    return [link.turned() for link in reversed(links)]


def _said(proposition: Term, value: Term) -> Term:
    """What it says that `proposition` equals `True`, or that it equals `False`."""
    if value is TRUE:
        return proposition
    if proposition is TRUE:
        return FALSE
    sides = logic.as_equality(proposition)
    if sides is not None and not sides.is_heterogeneous:
        return logic.cite_at("Ne", args_of(proposition)[0], [sides.lhs, sides.rhs])
    return app(logic.NOT, proposition)
