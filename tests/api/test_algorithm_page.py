"""The map from the paper to the code names things that exist, and its example is true."""

import re

import pytest

from tests.api.test_manual import ROOT, blocks
from tests.cli.command import hcongr

PAGE = ROOT / "docs" / "algorithm.md"
CELLS = re.findall(r"\| `(\w+/\w+\.py)`: (`.*?`) (?=\|)", PAGE.read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", sorted({path for path, _ in CELLS}))
def test_each_name_is_defined_in_its_file(path):
    [file] = [f for f in (ROOT / "core" / "hcongr" / path, ROOT / "tests" / path) if f.exists()]
    defined = re.findall(r"(?:def |class |self\.)(\w+)", file.read_text(encoding="utf-8"))
    named = {name for at, names in CELLS if at == path for name in re.findall(r"\w+", names)}
    assert named - set(defined) == set()


def test_the_example_has_the_proof_that_is_shown():
    output = hcongr("explain", "-", "--proof", stdin="".join(blocks(PAGE, "lean")))[1]
    assert output.endswith("  " + "".join(blocks(PAGE, "text")))
