"""The C code under other Pythons, and for other systems."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest

from fst_tagger import export
from tests.binding_checks import CHECKS
from tests.support import C_SOURCES, CHAPMAN_FST, ROOT

MODULES = sorted(stub.parent for stub in (ROOT / "fst_tagger").rglob("_*.pyi"))
OTHER_PYTHONS = os.environ.get("FST_TAGGER_PYTHONS", "python3.14 python3.14t").split()
TARGETS = [
    "x86_64-windows-gnu",
    "aarch64-windows-gnu",
    "x86_64-macos",
    "aarch64-macos",
    "aarch64-linux-musl",
    "arm-linux-musleabihf",
]
# What Python.h needs in place of pyconfig.h, which describes only the system that it came with.
PYCONFIG = """
#define SIZEOF_INT 4
#define SIZEOF_LONG __SIZEOF_LONG__
#define SIZEOF_LONG_LONG 8
#define SIZEOF_SIZE_T __SIZEOF_SIZE_T__
#define SIZEOF_VOID_P __SIZEOF_POINTER__
#define SIZEOF_WCHAR_T __SIZEOF_WCHAR_T__
#define HAVE_SSIZE_T 1
#define HAVE_STDDEF_H 1
#define HAVE_WCHAR_H 1
#include <limits.h>
#include <sys/types.h>
#ifdef _WIN32
#define NT_THREADS
#else
#define HAVE_PTHREAD_H 1
#endif
"""


@pytest.mark.parametrize("check", CHECKS)
def test_the_binding_under_this_python(check):
    check()


@pytest.mark.slow
@pytest.mark.parametrize("python", OTHER_PYTHONS)
def test_the_binding_under_another_python(python, tmp_path):
    if not shutil.which(python):
        pytest.skip(f"{python} is not installed")
    shutil.copytree(
        ROOT / "fst_tagger", tmp_path / "fst_tagger", ignore=shutil.ignore_patterns("*.so")
    )
    (tmp_path / "compiled").symlink_to(ROOT / "compiled")
    asking = "import sysconfig; print(sysconfig.get_path('include'))"
    headers = subprocess.check_output([python, "-c", asking], text=True).strip()
    sources = *C_SOURCES, *(ROOT / "fst_tagger" / "pipeline" / "csrc" / "binding").glob("*.c")
    flags = "-shared", "-fPIC", "-std=c99", "-Wall", "-Werror", "-I", headers
    subprocess.run(
        ["cc", *flags, *sources, "-o", tmp_path / "fst_tagger" / "pipeline" / "_native.so"],
        check=True,
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    subprocess.run([python, ROOT / "tests" / "binding_checks.py"], env=environment, check=True)


def cross_compile(target, source, folder, *flags):
    pytest.importorskip("ziglang")
    zig = sys.executable, "-m", "ziglang", "cc", "-target", target, "-fno-sanitize=all", "-g0"
    zig += ("-Wno-unused-command-line-argument",)  # of flags that zig itself adds
    output = folder / "output.o"
    subprocess.run(
        [*zig, "-Wall", "-Wvla", "-Werror", *flags, "-c", source, "-o", output], check=True
    )
    assert output.stat().st_size


@pytest.mark.slow
@pytest.mark.parametrize("target", TARGETS)
def test_the_exported_runtime_compiles_for(target, tmp_path):
    export(CHAPMAN_FST, tmp_path, format="c")
    (tmp_path / "all.c").write_text('#include "fst_tagger.c"\n#include "fst_model.c"\n')
    cross_compile(target, tmp_path / "all.c", tmp_path, "-std=c99", "-Wextra", "-pedantic")


@pytest.mark.slow
@pytest.mark.parametrize("target", ["x86_64-windows-gnu", "aarch64-macos"])
def test_the_c_modules_compile_for(target, tmp_path):
    headers = shutil.copytree(sysconfig.get_path("include"), tmp_path / "python")
    (headers / "pyconfig.h").write_text(PYCONFIG)
    sources = [source for module in MODULES for source in module.glob("csrc/**/*.c")]
    assert sources
    for source in sorted({*sources, *C_SOURCES}):
        cross_compile(target, source, tmp_path, "-std=c11", "-isystem", headers)
