#!/usr/bin/env python3
"""Mutate valid proofs against the kernel, and let Coq judge every mutant that it accepts.

    mutate_proofs.py [--seed N] [--mutants N] FILE.hcc ...

A fault is a mutant that the kernel accepts and Coq rejects, or one that the kernel fails on
without a verdict. The exit status is 1 if there is one.
"""

import argparse
import random
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import hcongr
from hcongr.export.contents import Named, contents
from hcongr.export.coq.file import write
from hcongr.kernel import declare, levels, terms
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.declarations import Definition, Theorem
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import App, Binder, Const, Declaration, Numeral, Pi, Sort, Term, Var

Original = Theorem | Definition
_LARGEST = 20_000  # nodes as a tree; larger proofs would take most of the time


def run_coq(text: str, compiler: Sequence[str] = ("coqc",)) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Export.v").write_text(text, "utf-8")
        command = [*compiler, "-q", "Export.v"]
        return subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", timeout=60
        )


def parts_of(term: Term) -> list[Term]:
    if isinstance(term, App):
        return [terms.head_of(term), *terms.args_of(term)]
    return [term.domain, term.body] if isinstance(term, Binder) else []


def with_parts(term: Term, parts: list[Term]) -> Term:
    if isinstance(term, Binder):
        return terms.rebind(term, *parts)
    return terms.apply(parts[0], parts[1:])


def subterms(root: Term) -> list[Term]:
    found = {root: None}
    todo = [root]
    while todo:
        fresh = [part for part in parts_of(todo.pop()) if part not in found]
        found.update(dict.fromkeys(fresh))
        todo += fresh
    return list(found)


def originals(roots: list[Declaration]) -> list[Original]:
    """The theorems and definitions among `roots`, and those of the prelude that they cite."""
    found: dict[Original, None] = {}
    todo = list(roots)
    while todo:
        declaration = todo.pop()
        if isinstance(declaration, Original) and declaration not in found:
            found[declaration] = None
            todo += [t.declaration for t in subterms(declaration.value) if isinstance(t, Const)]
    return [original for original in found if original.value.size <= _LARGEST]


class Mutator:
    """It works on de Bruijn terms as they are, so variables get captured and escape too."""

    def __init__(self, rng: random.Random, original: Original) -> None:
        self.rng = rng
        self.universes = original.universes
        self.donors = subterms(original.value) + subterms(original.type)

    def anywhere(self, term: Term) -> Term:
        parts = parts_of(term)
        if not parts or self.rng.random() < (0.03 if isinstance(term, Binder) else 0.25):
            return self.here(term)
        [position] = self.rng.choices(range(len(parts)), [part.size**0.5 for part in parts])
        parts[position] = self.anywhere(parts[position])
        return with_parts(term, parts)

    def here(self, term: Term) -> Term:
        rng, parts = self.rng, parts_of(term)
        donor = rng.choice(self.donors)
        akin = rng.choice([other for other in [term, *self.donors] if type(other) is type(term)])
        options = [donor, akin, terms.app(term, donor), *rng.sample(parts, min(len(parts), 1))]
        if isinstance(term, App):
            i, j = rng.randrange(len(parts)), rng.randrange(len(parts))
            parts[i], parts[j] = parts[j], parts[i]
            options += [term.fn, with_parts(term, parts)]
        elif isinstance(term, Binder):
            other = terms.lam if isinstance(term, Pi) else terms.pi
            options.append(other(term.name, term.domain, term.body))
        elif isinstance(term, Var):
            options += [terms.var(abs(term.index + step)) for step in (-2, -1, 1, 2)]
        elif isinstance(term, Numeral):
            options += [terms.numeral(n) for n in (0, term.value + 1, term.value * 10**9)]
        elif isinstance(term, Sort):
            options += [terms.sort(self.level(term.level))] * 3
        elif isinstance(term, Const):
            at = [self.level(u) if rng.random() < 0.6 else u for u in term.levels]
            options += [terms.const(term.declaration, at), terms.const(term.declaration, at[1:])]
        if not term.loose:
            identity = terms.lam("x", infer(term), terms.var(0))
            options += [whnf(term), terms.app(identity, term)]
        return rng.choice(options)

    def level(self, level: levels.Level) -> levels.Level:
        other = self.rng.choice([levels.ZERO, levels.ONE, *map(levels.variable, self.universes)])
        joined = [
            levels.maximum(level, other),
            levels.imax(other, level),
            levels.imax(level, other),
        ]
        return self.rng.choice([other, levels.plus(level, 1), *joined])


@dataclass
class Report:
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def _verdict(name: str, original: Original, type: Term, value: Term) -> Declaration | None:
    """The mutant at the type that it was meant for, or failing that at the type that it has."""
    for is_restated in (False, True):
        try:
            stated = infer(value) if is_restated else type
            make = declare.theorem if is_proposition(stated) else declare.definition
            return make(name, original.universes, stated, value)
        except (KernelError, LimitError):
            if value is original.value:
                break
    return None


def _mutants(
    pool: list[Original], rng: random.Random, count: int, report: Report
) -> list[Declaration]:
    mutators = {original: Mutator(rng, original) for original in pool}
    seen = {(original.type, original.value) for original in pool}
    accepted: list[Declaration] = []
    for number in range(count):
        original = rng.choice(pool)
        type, value = original.type, original.value
        if rng.random() < 0.2:
            type = mutators[original].anywhere(type)
        else:
            value = mutators[original].anywhere(value)
        if (type, value) in seen:
            continue
        seen.add((type, value))
        name = f"mutant_{number}_of_{original.name}"
        report.counts["mutants"] += 1
        try:
            mutant = _verdict(name, original, type, value)
        except (ArithmeticError, AssertionError, LookupError, TypeError, ValueError) as error:
            report.faults.append(f"the kernel failed on {name}: {error!r}")
            continue
        report.counts["rejected" if mutant is None else "accepted"] += 1
        accepted += [] if mutant is None else [mutant]
    return accepted


def fuzz(source: str, seed: int, count: int) -> Report:
    document = hcongr.Document(source)

    def work(_: object) -> tuple[Report, str]:
        report = Report()
        exported = contents(document)
        pool = originals([item.declaration for item in exported.items if isinstance(item, Named)])
        accepted = _mutants(pool, random.Random(seed), count, report) if pool else []
        exported.items += [Named(mutant, mutant.name) for mutant in accepted]
        return report, write(exported, hides=False)

    report, text = document.inspect(None, work)
    report.counts["beyond the export"] = text.count(" is left out: ")
    judged = run_coq(text)
    if judged.returncode:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".v", delete=False) as kept:
            kept.write(text)
        report.faults.append(f"Coq rejects {kept.name}:\n{judged.stderr}")
    return report


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--mutants", type=int, default=2_000, help="tries for each file")
    options = parser.parse_args()
    total = Report()
    for path in options.files:
        report = fuzz(path.read_text("utf-8"), options.seed, options.mutants)
        print(f"{path}: {dict(report.counts)}", *report.faults, sep="\n", flush=True)
        total.counts.update(report.counts)
        total.faults += report.faults
    print(f"in all: {dict(total.counts)}, {len(total.faults)} faults")
    return 1 if total.faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
