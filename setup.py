"""Builds the kernel's extension modules."""

import os
import shlex
import subprocess
import sys
import sysconfig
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


def flags() -> list[str]:
    """By the compiler's target, which need not be this machine.

    Every x86-64 processor since 2008 counts bits. Newer instructions are picked at run time.
    """
    usual = ["-O3", *os.environ.get("COFACTOR_CXXFLAGS", "").split()]  # The last -O holds.
    if sys.platform == "darwin":  # One command may compile for both processors.
        return [*usual, "-Xarch_x86_64", "-mpopcnt"]
    compiler = os.environ.get("CXX") or sysconfig.get_config_var("CXX") or "c++"
    try:
        target = subprocess.check_output([*shlex.split(compiler), "-dumpmachine"], text=True)
    except (OSError, subprocess.CalledProcessError):
        return usual  # The build says what is wrong with the compiler.
    return [*usual, "-mpopcnt"] if target.startswith("x86_64") else usual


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
            extra_compile_args=flags(),
            cxx_std=17,
        )
        for name, folders in MODULES.items()
        if files(folders, "bindings.cpp")
    ],
)
