"""What pyproject.toml cannot say: the C modules, which are optional, and the bundled data."""

import os
from glob import glob

from setuptools import Extension, find_packages, setup

FLAGS = [] if os.name == "nt" else ["-std=c99", "-O3", "-g0", "-fvisibility=hidden"]


def extension(package: str, name: str) -> Extension:
    return Extension(
        f"fst_tagger.{package}.{name}",
        sorted(glob(f"fst_tagger/{package}/csrc/*.c")),
        depends=sorted(glob("fst_tagger/*/csrc/*.h")),
        extra_compile_args=FLAGS,
        optional=True,
    )


setup(
    packages=find_packages(include=["fst_tagger*"]),
    package_data={"": ["py.typed", "*.pyi"]},
    include_package_data=False,
    ext_modules=[
        extension("runtime", "_native"),
        extension("compiler", "_kernels"),
        extension("check", "_prover"),
    ],
)
