"""Per-class data for the theories: a class keeps one member under each label.

The theory of constructors, for one, labels `a :: s` with its type. Whatever depends on the class of
`a :: s`, now or after a merge, is then told of it through `Theory.on_label`.
"""

from hcongr.closure.nodes import Node, Use
from hcongr.closure.theory import Theory
from hcongr.closure.trail import Trail
from hcongr.kernel.meter import meter


class Labels:
    """Keeps `Node.labelled` up to date on the roots."""

    def __init__(self, trail: Trail) -> None:
        self._trail = trail

    def put(self, node: Node, theory: Theory, label: object) -> None:
        """Label `node`, unless its class has a member with that label."""
        root = node.root
        if root.labelled is None or (theory, label) not in root.labelled:
            self._keep(root, (theory, label), node)
            _notify(root.uses, len(root.uses), theory, node)

    def find(self, node: Node, theory: Theory, label: object) -> Node | None:
        """The member of the class of `node` that has the label."""
        labelled = node.root.labelled
        return None if labelled is None else labelled.get((theory, label))

    def merge(self, small: Node, large: Node, large_uses: int) -> None:
        """Tell the uses of each merged class of the labels that only the other had."""
        mine, theirs = small.labelled or {}, large.labelled or {}
        news = [item for item in theirs.items() if item[0] not in mine] if small.uses else []
        for key, member in mine.items():
            if key not in (large.labelled or theirs):
                self._keep(large, key, member)
                _notify(large.uses, large_uses, key[0], member)
        for key, member in news:
            _notify(small.uses, len(small.uses), key[0], member)

    def _keep(self, root: Node, key: tuple[object, object], member: Node) -> None:
        if root.labelled is None:
            root.labelled = {}
        self._trail.insert(root.labelled, key, member)


def _notify(uses: list[Use], count: int, theory: object, member: Node) -> None:
    assert isinstance(theory, Theory)
    for i in range(count):
        meter.tick()
        theory.on_label(uses[i], member)
