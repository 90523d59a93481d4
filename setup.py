"""Builds the kernel's extension modules."""

import platform
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

SOURCE = Path("kernel/src")
MODULES = {
    "cover": ["cover"],
    "dimacs": ["dimacs"],
    "graph": ["graph"],
    "search": ["search"],
}
# Every x86-64 processor since 2008 counts bits. Newer instructions are picked at run time.
FLAGS = ["-O3", *(["-mpopcnt"] if platform.machine() == "x86_64" else [])]


def files(folders: list[str], pattern: str) -> list[str]:
    return sorted(str(path) for folder in folders for path in (SOURCE / folder).rglob(pattern))


ParallelCompile().install()
setup(
    ext_modules=[
        Pybind11Extension(
            f"cofactor.kernel.{name}",
            files(folders, "*.cpp"),
            depends=files([*folders, "base"], "*.hpp"),
            include_dirs=[str(SOURCE)],
            extra_compile_args=FLAGS,
            cxx_std=17,
        )
        for name, folders in MODULES.items()
        if files(folders, "bindings.cpp")
    ],
)
