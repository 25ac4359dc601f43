"""Time functions and whole processes."""

import gc
import os
import subprocess
import time
import venv
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parent.parent
# What the installed `fst-tagger` script does.
COMMAND = "-c", "import sys; from fst_tagger.cli.main import main; sys.exit(main())"
_ENVIRONMENT = {"PATH": os.environ["PATH"], "PYTHONPATH": str(ROOT), "LC_ALL": "C"}
# A child inherits its parent's peak memory, so a small process has to start it.
_MEMORY_PROBE = (
    "import os, sys; child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ); "
    "_, status, usage = os.wait4(child, 0); print(usage.ru_maxrss, file=sys.stderr); "
    "sys.exit(status != 0)"
)


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return result, time.perf_counter() - start


def race(jobs, rounds):
    """The median seconds of each job. They take turns, so that noise falls on all alike."""
    gc.collect()
    gc.freeze()  # or the collector would walk the benchmark's own data on the jobs' time
    times = [{name: timed(job)[1] for name, job in jobs.items()} for _ in range(rounds)]
    gc.unfreeze()
    return {name: median(each[name] for each in times) for name in jobs}


def in_new_process(function):
    """Training the peers leaves this heap in fragments, which makes every new tuple slow."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function).result()


def bare_python(folder):
    """An interpreter with no packages, whose start-up hooks would flatter ratios to its start."""
    venv.create(folder / "python", symlinks=True)
    return folder / "python" / "bin" / "python"


def process(*command, package=ROOT):
    """A job that runs a command and discards its output. `package` has the tagger's folder."""
    options = {"env": _ENVIRONMENT | {"PYTHONPATH": str(package)}, "cwd": package, "check": True}
    return lambda: subprocess.run(command, stdout=subprocess.DEVNULL, **options)


def seconds_and_megabytes(python, *arguments, stdin=None):
    command = python, "-S", "-c", _MEMORY_PROBE, python, *arguments
    streams = {"stdin": stdin, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    done, seconds = timed(subprocess.run, command, env=_ENVIRONMENT, check=True, **streams)
    return seconds, int(done.stderr.split()[-1]) / 1024
