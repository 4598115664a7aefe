"""Lines of a readable length."""

from typing import Final

from hcongr.kernel.meter import meter

WIDTH: Final = 100


def paragraph(*pieces: str, indent: str = "") -> str:
    """The pieces with spaces between. A line breaks between words, at the outermost it can."""
    lines: list[str] = []
    for position, line in enumerate(" ".join(pieces).split("\n")):
        lines += _broken(line.split(), "  " if position else indent)
    return "\n".join(lines)


def _broken(words: list[str], indent: str) -> list[str]:
    lines: list[str] = []
    start, margin = 0, indent
    while start < len(words):
        meter.tick()
        end = _end_of_line(words, start, WIDTH - len(margin))
        lines.append(margin + " ".join(words[start:end]))
        start, margin = end, indent + "    "
    return lines


def _end_of_line(words: list[str], start: int, room: int) -> int:
    """Of the breaks that fill half the line, the last among those in the fewest brackets."""
    length, depth = -1, 0
    best, best_depth = start + 1, None
    for position in range(start, len(words)):
        word = words[position]
        length += len(word) + 1
        if length > room:
            return best if best_depth is not None else max(position, best)
        depth += sum(map(word.count, "({")) - sum(map(word.count, ")}"))
        # The colon before a statement, or the `:=` before a body, is the best place of all.
        cost = depth - (depth <= 0 and word in (":", ":="))
        if (cost < depth or length * 2 >= room) and (best_depth is None or cost <= best_depth):
            best, best_depth = position + 1, cost
    return len(words)
