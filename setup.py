"""What pyproject.toml cannot say: the C modules, which are optional, and the bundled data."""

import os
import shutil
from contextlib import suppress
from glob import glob
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import FileError

# Brown's licence is non-commercial, so what was learned from it is not shipped.
LEARNED_FROM_BROWN = "roche-schabes.*"


def compiler_flags() -> list[str]:
    if os.name == "nt":
        return ["/std:c11", "/utf-8"]
    has_own_level = any(flag.startswith("-O") for flag in os.environ.get("CFLAGS", "").split())
    return ["-std=c99", "-g0", "-fvisibility=hidden", *([] if has_own_level else ["-O3"])]


def c_sources(package: Path) -> list[str]:
    folders = [package]
    if package.name == "pipeline":
        folders += (package.parent / name for name in ("csrc", "text", "formats", "runtime"))
    return sorted(source.as_posix() for folder in folders for source in folder.rglob("*.c"))


def extensions() -> list[Extension]:
    """A stub `_name.pyi` beside a folder `csrc/` stands for the module built from that folder.

    The pipeline's module has the whole runtime in it.
    """
    return [
        Extension(
            ".".join(stub.with_suffix("").parts),
            c_sources(stub.parent),
            depends=sorted(glob("fst_tagger/**/*.h", recursive=True)),
            extra_compile_args=compiler_flags(),
            optional=not os.environ.get("FST_TAGGER_REQUIRE_C"),
        )
        for stub in sorted(Path("fst_tagger").rglob("_*.pyi"))
        if (stub.parent / "csrc").is_dir()
    ]


def data_files(package: str) -> list[str]:
    """All that a package holds but code. C source is data too: `export` copies some of it."""
    folder = Path(*package.split("."))
    found = []
    for place, folders, names in os.walk(folder):
        folders[:] = [
            name
            for name in folders
            if name != "__pycache__" and not Path(place, name, "__init__.py").exists()
        ]
        found += [Path(place, name).relative_to(folder) for name in names]
    return [path.as_posix() for path in found if path.suffix not in (".py", ".so", ".pyd")]


class BuildWithModels(build_py):
    """A checkout keeps its models beside the package, and a wheel inside it."""

    def run(self) -> None:
        super().run()
        for folder in () if self.editable_mode else ("compiled", "grammars"):
            target = os.path.join(self.build_lib, "fst_tagger", folder)
            shutil.rmtree(target, ignore_errors=True)
            shutil.copytree(folder, target, ignore=shutil.ignore_patterns(LEARNED_FROM_BROWN))


class BuildInTheCloneToo(build_ext):
    """Python that is started in a clone imports the clone, and not what was installed from it."""

    def run(self) -> None:
        super().run()
        if not self.inplace:
            with suppress(OSError, FileError):  # the clone may be read-only
                self.copy_extensions_to_source()


PACKAGES = find_packages(include=["fst_tagger*"])

setup(
    packages=PACKAGES,
    package_data={package: data_files(package) for package in PACKAGES},
    include_package_data=False,
    cmdclass={"build_py": BuildWithModels, "build_ext": BuildInTheCloneToo},
    ext_modules=extensions(),
)
