"""What pyproject.toml cannot say: the C modules, which are optional, and the bundled data."""

import os
import shutil
from glob import glob

from setuptools import Extension, find_packages, setup
from setuptools.command.build_py import build_py

FLAGS = [] if os.name == "nt" else ["-std=c99", "-O3", "-g0", "-fvisibility=hidden"]


def extension(package: str, name: str) -> Extension:
    return Extension(
        f"fst_tagger.{package}.{name}",
        sorted(glob(f"fst_tagger/{package}/csrc/*.c")),
        depends=sorted(glob("fst_tagger/**/csrc/*.h", recursive=True)),
        extra_compile_args=FLAGS,
        optional=True,
    )


class BuildWithModels(build_py):
    """A checkout keeps its models beside the package, and a wheel inside it."""

    def run(self) -> None:
        super().run()
        for folder in () if self.editable_mode else ("compiled", "grammars"):
            target = os.path.join(self.build_lib, "fst_tagger", folder)
            shutil.rmtree(target, ignore_errors=True)
            shutil.copytree(folder, target)


setup(
    packages=find_packages(include=["fst_tagger*"]),
    package_data={
        "": ["py.typed", "*.pyi"],
        "fst_tagger.learn": ["template_sets/*.txt"],
        "fst_tagger.runtime": ["csrc/*.[ch]"],
    },
    include_package_data=False,
    cmdclass={"build_py": BuildWithModels},
    ext_modules=[
        extension("runtime", "_native"),
        extension("compiler", "_kernels"),
        extension("learn", "_learner"),
        extension("verification", "_prover"),
    ],
)
