"""What to say about a name that is not in scope, or has several meanings."""

from collections.abc import Iterable

from hcongr.kernel.meter import meter
from hcongr.syntax.characters import look_alike_in, without_look_alikes


def about_unknown(name: str, own: Iterable[str], builtin: Iterable[str]) -> str:
    message = f"unknown name `{name[:80]}`"
    remark = look_alike_in(name)
    if remark is not None:
        message += f": {remark}"
    nearest = _nearest(name, [own, builtin])
    if nearest is None:
        return message
    if remark is None and without_look_alikes(nearest) == name:
        return f"{message}; did you mean `{nearest}`, where {look_alike_in(nearest)}?"
    return f"{message}; did you mean `{nearest}`?"


def about_ambiguity(written: str, meanings: list[str]) -> str:
    listed = " or ".join([f"`{meaning}`" for meaning in meanings])
    return f"`{written}` is ambiguous here: it may be {listed}; write the one that you mean"


def _nearest(name: str, tiers: list[Iterable[str]]) -> str | None:
    """The closest within about a third of its length, or one that only adds a prefix."""
    if len(name) > 80:
        return None
    wanted = without_look_alikes(name)
    best: tuple[int, int, int, str] | None = None
    allowed = max(1, (len(wanted) + 1) // 3)
    for tier, candidate in [(i, known) for i, names in enumerate(tiers) for known in names]:
        meter.tick()
        plain = candidate if candidate.isascii() else without_look_alikes(candidate)
        if plain.lower() == wanted.lower() or plain.endswith("." + wanted):
            distance = 0
        elif abs(len(plain) - len(wanted)) <= allowed:
            distance = _distance(wanted, plain, allowed)
        else:
            continue
        # Replacing every character is no resemblance.
        if distance <= allowed and distance < max(len(wanted), len(plain)):
            rank = (distance, tier, -_shared_start(plain, wanted), candidate)
            if best is None or rank < best:
                best, allowed = rank, distance
    return None if best is None else best[3]


def _shared_start(a: str, b: str) -> int:
    length = min(len(a), len(b))
    return next((i for i in range(length) if a[i] != b[i]), length)


def _distance(a: str, b: str, allowed: int) -> int:
    """Edits between two words, a swap of neighbours being one. Inexact above `allowed`."""
    older: list[int] = []
    previous = list(range(len(b) + 1))
    for i in range(1, len(a) + 1):
        row = [i]
        for j in range(1, len(b) + 1):
            cost = min(previous[j] + 1, row[-1] + 1, previous[j - 1] + (a[i - 1] != b[j - 1]))
            if i > 1 and j > 1 and a[i - 1] == b[j - 2] and a[i - 2] == b[j - 1]:
                cost = min(cost, older[j - 2] + 1)
            row.append(cost)
        if min(row) > allowed:
            return allowed + 1
        older, previous = previous, row
    return previous[-1]
