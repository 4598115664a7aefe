"""Turns the rewrite steps that AC completion found into a proof term."""

from hcongr.closure.nodes import Pair
from hcongr.closure.reasons import Rule
from hcongr.kernel.meter import meter
from hcongr.proof.equations import EQ, Equation, joined, reflexive
from hcongr.theories.ac import operator_laws as laws
from hcongr.theories.ac.knuth_bendix import Step, WordEquation, ancestors
from hcongr.theories.ac.trees import Arranger, Laws, Rewrite, Tree
from hcongr.theories.ac.words import Word
from hcongr.theories.binary import Binary, Proofs
from hcongr.theories.properties import Proved


class KnownEqual(WordEquation):
    """The words of a pair of terms that are equal in the closure."""

    def __init__(self, lhs: Word, rhs: Word, pair: Pair, trees: tuple[Tree, Tree]) -> None:
        super().__init__(lhs, rhs, [])
        self.pair = pair
        self.trees = trees


class Identity(WordEquation):
    """The word of the identity equals the empty word."""

    def __init__(self, word: Word, tree: Tree) -> None:
        super().__init__(word, (), [])
        self.tree = tree


class Square(WordEquation):
    """`u u = u`, by idempotence."""


class Replay:
    """That `lhs = rhs`, since `steps` lead from the word of the one to that of the other."""

    def __init__(
        self, op: Binary, leaves: list[Tree], lhs: Tree, rhs: Tree, steps: list[Step]
    ) -> None:
        self._op = op
        self._leaves = leaves
        self._lhs = lhs
        self._rhs = rhs
        self._steps = steps
        self._equations = ancestors(steps)

    def rule(self) -> Rule:
        used: set[str] = {
            law for law in (laws.ASSOCIATIVE, laws.COMMUTATIVE) if law in self._op.laws
        }
        if not self._steps and self._lhs.atoms() == self._rhs.atoms():
            used = {laws.ASSOCIATIVE}
        elif not self._steps and self._lhs.size == 2:
            used = {laws.COMMUTATIVE}
        used |= {laws.IDEMPOTENT for each in self._equations if isinstance(each, Square)}
        used |= {laws.IDENTITY for each in self._equations if isinstance(each, Identity)}
        names = [words for law, words in laws.WORDS.items() if law in used]
        pairs = [each.pair for each in self._equations if isinstance(each, KnownEqual)]
        return self._op.rule(laws.KIND, names, pairs, self._prove)

    def _prove(self, proofs: Proofs, proved: Proved) -> Equation:
        arranger = Arranger(Laws(self._op, proofs), self._leaves)
        done: dict[WordEquation, Rewrite] = {}
        for equation in self._equations:
            meter.tick()
            if equation.steps:
                first = equation.steps[0]
                is_whole = first.frame == ((), ())
                start = _taken(first, done).lhs if is_whole else arranger.balanced(equation.lhs)
                done[equation] = _follow(arranger, start, equation.steps, done)
            else:
                done[equation] = _input(arranger, equation, proved)
        path = _follow(arranger, self._lhs, self._steps, done)
        whole = path.equation.trans(arranger.rearranged(path.rhs, self._rhs))
        return Equation(self._lhs.term, self._rhs.term, EQ, whole.eq())


def _input(arranger: Arranger, equation: WordEquation, proved: Proved) -> Rewrite:
    if isinstance(equation, KnownEqual):
        lhs, rhs = equation.trees
        return Rewrite(lhs, rhs, Equation(lhs.term, rhs.term, EQ, proved[equation.pair].eq()))
    result = arranger.balanced(equation.rhs)
    if isinstance(equation, Identity):
        return Rewrite(equation.tree, result, reflexive(result.term))
    return Rewrite(arranger.product(result, result), result, arranger.laws.unsquared(result.term))


def _taken(step: Step, done: dict[WordEquation, Rewrite]) -> Rewrite:
    return done[step.equation] if step.is_forwards else done[step.equation].symm()


def _follow(
    arranger: Arranger, start: Tree, steps: list[Step], done: dict[WordEquation, Rewrite]
) -> Rewrite:
    tree, equations = start, [reflexive(start.term)]
    for step in steps:
        rewrite = arranger.rewritten(tree, step.frame, _taken(step, done))
        equations.append(rewrite.equation)
        tree = rewrite.rhs
    return Rewrite(start, tree, joined(equations))
