import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())


def test_the_released_extras_match_the_dependency_groups():
    extras = PROJECT["project"]["optional-dependencies"]
    assert extras == {
        name: PROJECT["dependency-groups"][name] for name in ("test", "lint", "bench")
    }
