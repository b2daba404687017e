"""Builds the compiled modules; everything else is in pyproject.toml."""

import os
import sys
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

# No fused multiply-add, so that scores do not depend on the vector code chosen at run time.
FLAGS = (
    ["/O2", "/std:c++17"]
    if sys.platform == "win32"
    else ["-std=c++17", "-g0", "-fno-math-errno", "-ffp-contract=off"]
)
if sys.platform != "win32" and "-O" not in os.environ.get("CXXFLAGS", ""):
    FLAGS.insert(0, "-O3")

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        include_dirs=["spacy_bgtag", source.parent.as_posix(), numpy.get_include()],
        depends=["spacy_bgtag/hashing.h", *(h.as_posix() for h in source.parent.glob("*.h"))],
        extra_compile_args=FLAGS,
    )
    for source in sorted(Path("spacy_bgtag").rglob("*.pyx"))
]

CORES = os.cpu_count() or 1

setup(
    options={"build_ext": {"parallel": CORES}},
    ext_modules=cythonize(
        extensions,
        # Elsewhere the workers would start by running this script again.
        nthreads=CORES if sys.platform == "linux" else 0,
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "cdivision": True,
            "initializedcheck": False,
            "auto_pickle": False,
        },
    ),
)
