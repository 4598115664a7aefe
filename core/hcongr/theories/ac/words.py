"""Words, which are flattened products of atoms, with their matches and overlaps.

An atom is a number. Under associativity alone a word is a sequence, and a part of it is a run of
neighbours. With commutativity it is a multiset, kept sorted, and a part is a sub-multiset.
"""

Word = tuple[int, ...]
Frame = tuple[Word, Word]  # what stands to the left and to the right of a part


def is_smaller(u: Word, v: Word) -> bool:
    """Shorter words come first. The order is well founded, and multiplying preserves it."""
    return len(u) < len(v) if len(u) != len(v) else u < v


class Words:
    """The words of an associative operator."""

    def of(self, atoms: list[int]) -> Word:
        return tuple(atoms)

    def framed(self, frame: Frame, part: Word) -> Word:
        return frame[0] + part + frame[1]

    def find(self, part: Word, word: Word) -> Frame | None:
        """The frame around the first occurrence of `part`, which is not empty."""
        size = len(part)
        for start in range(len(word) - size + 1):
            if word[start] == part[0] and word[start : start + size] == part:
                return word[:start], word[start + size :]
        return None

    def overlaps(self, u: Word, v: Word) -> list[tuple[Frame, Frame]]:
        """For each shortest word in which `u` and `v` share atoms, the frames around the two."""
        found: list[tuple[Frame, Frame]] = []
        for shared in range(1, min(len(u), len(v))):
            if u[-shared:] == v[:shared]:
                found.append((((), v[shared:]), (u[:-shared], ())))
            if u != v and v[-shared:] == u[:shared]:
                found.append(((v[:-shared], ()), ((), u[shared:])))
        return found


class Multisets(Words):
    """The words of an associative and commutative operator. Frames have no left side."""

    def of(self, atoms: list[int]) -> Word:
        return tuple(sorted(atoms))

    def framed(self, frame: Frame, part: Word) -> Word:
        return tuple(sorted(part + frame[1]))

    def find(self, part: Word, word: Word) -> Frame | None:
        if len(part) > len(word) or part[-1] not in word:
            return None
        rest = _difference(word, part)
        return ((), rest) if len(rest) + len(part) == len(word) else None

    def overlaps(self, u: Word, v: Word) -> list[tuple[Frame, Frame]]:
        only_in_v = _difference(v, u)
        if u == v or len(only_in_v) == len(v):
            return []
        return [(((), only_in_v), ((), _difference(u, v)))]


def _difference(u: Word, v: Word) -> Word:
    """The sorted word `u`, less as much of `v` as it has."""
    rest = list(u)
    for atom in v:
        if atom in rest:
            rest.remove(atom)
    return tuple(rest)


def first_square(word: Word) -> Word | None:
    """The shortest `u` such that `u u` is a part of the sequence `word`."""
    for size in range(1, len(word) // 2 + 1):
        run = 0
        for i in range(len(word) - size):
            run = run + 1 if word[i] == word[i + size] else 0
            if run == size:
                return word[i + 1 : i + 1 + size]
    return None
