"""Rocq 9 takes the export without a warning."""

import os
import shutil

import pytest

import hcongr
from fuzz.mutate_proofs import run_coq
from hcongr.export import coq, rocq
from tests.export.documents import SYMMETRY, each_document, source_of

needs_rocq = pytest.mark.skipif(
    shutil.which("rocq") is None and os.environ.get("HCONGR_REQUIRE_ROCQ") != "1",
    reason="rocq is not installed, so Rocq cannot check the exports",
)


def run_rocq(text):
    return run_coq(text, ("rocq", "compile"))


@needs_rocq
@each_document
def test_documents(path):
    result = run_rocq(rocq.export(hcongr.Document(source_of(path))))
    assert (result.returncode, result.stderr) == (0, ""), result.stderr[:3000]


@needs_rocq
def test_a_tampered_proof_is_rejected():
    text = rocq.export(hcongr.Document(SYMMETRY))
    assert run_rocq(text.replace("eq_sym h", "eq_sym k")).returncode == 1


def test_only_the_name_of_the_library_differs_from_coq():
    document = hcongr.Document(f"{SYMMETRY}\nexample : 10000 + 1 = 10001 := rfl")
    assert rocq.export(document).replace(" Stdlib.", " Coq.") == coq.export(document)
