"""Compiles the hot packages with mypyc where it can. Otherwise the same source runs as Python.

Set HCONGR_PURE=1 to build without compiling. An editable install is never compiled.
"""

import os
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools._distutils.ccompiler import new_compiler
from setuptools._distutils.sysconfig import customize_compiler
from setuptools.command.build_ext import build_ext

PACKAGES = [
    *("kernel", "context", "syntax", "elab", "prelude", "proof", "closure"),
    *("theories", "ematch", "search", "checking", "hosts"),
]
MODULES = [
    *("runtime/jobs", "runtime/stacks", "runtime/sweeper", "runtime/turns"),
    # The hints, which an editor waits for after each edit that fails.
    *("explain/advice", "explain/diagnosis", "explain/gaps", "explain/hints"),
    *("explain/spelling", "explain/tactic_advice", "explain/trials", "explain/visible"),
]
INTERPRETED = {"__init__.py", "heartbeats.py"}  # the second subclasses the public `Budget`
BUILDS = {"bdist_wheel", "build", "build_ext", "install"}


def sources() -> list[str]:
    core = Path("core/hcongr")
    paths = [path for package in PACKAGES for path in sorted((core / package).rglob("*.py"))]
    paths += [core / f"{module}.py" for module in MODULES]
    return [path.as_posix() for path in paths if path.name not in INTERPRETED]


def fall_back(cause: BaseException) -> None:
    print(f"hcongr: not compiled, so it will run as pure Python: {cause!r}", file=sys.stderr)


def require_compiler() -> None:
    """Raise unless a C extension can be built here. mypyc would work for a while first."""
    compiler: Any = new_compiler()
    customize_compiler(compiler)
    with tempfile.TemporaryDirectory() as folder:
        probe = Path(folder, "probe.c")
        probe.write_text("#include <Python.h>\n")
        compiler.compile([str(probe)], folder, include_dirs=[sysconfig.get_path("include")])


def extensions() -> list[Extension]:
    if os.environ.get("HCONGR_PURE") == "1" or not BUILDS & set(sys.argv):
        return []
    try:
        require_compiler()
        from mypyc.build import mypycify

        found: list[Any] = mypycify(
            ["--follow-imports=silent", *sources()],
            opt_level="1",
            debug_level="0",
            multi_file=True,
            group_name="hcongr",
        )
    except (Exception, SystemExit) as error:
        fall_back(error)
        return []
    for extension in found:
        extension.extra_compile_args = [a for a in extension.extra_compile_args if a != "-Werror"]
    return found


class BuildAllOrNothing(build_ext):
    """The compiled modules share one library, so some of them alone would not import."""

    def run(self) -> None:
        try:
            super().run()
        except Exception as error:
            fall_back(error)
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile

        def compile_in_parallel(files: list[str], **options: Any) -> list[str]:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                compiled = pool.map(lambda file: compile_in_turn([file], **options), files)
                return [path for paths in compiled for path in paths]

        self.compiler.compile, self.parallel = compile_in_parallel, True
        super().build_extensions()


setup(ext_modules=extensions(), cmdclass={"build_ext": BuildAllOrNothing})
