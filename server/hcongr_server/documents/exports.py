"""A document's translation for the prover that a user names."""

import importlib

import hcongr


def export_to(prover: str, document: hcongr.Document, budget: hcongr.Budget) -> str:
    """The export for `lean`, `rocq` or `coq`. Only that translator is imported."""
    text: str = importlib.import_module(f"hcongr.export.{prover}").export(document, budget)
    return text
