"""Where a command's time goes: by sampling it with `perf`, or else by what can be timed alone."""

import re
import resource
import subprocess
from collections import Counter

from benchmarks.timing import process

_RUNS = 5
# The first pattern that matches a sample's library and function names its step.
_STEPS = {
    "The kernel: reading, and clearing new memory": r"^\[kernel",
    "Python: starting, and handing blocks on": r"^(lib)?python|^ld-",
    "Copying and checking blocks": r"^libc|plain_lines|copy_source",
    "Checking the model": r"_(open|validate|read_directory)|check|crc",
    "Splitting": r"_read_tokens",
    "Looking words up in the cache": r"_look_up|find_in_cache",
    "Walking the table, with the scans": r"walk|variants_of|write_tags",
    "Writing": r"write_",
    "The lexicon and the guesser, at a word's first sight": r"",
}


def shares(command, empty_command, scratch):
    """Each step's share of the processor's time, and the method."""
    try:
        counts, method = _sampled(command, scratch / "perf.data"), "Sampled by `perf record`"
    except (OSError, subprocess.CalledProcessError):
        counts, method = _timed(command, empty_command), "Timed against an empty input"
    total = sum(counts.values())
    return {
        step: count / total for step, count in counts.most_common()
    }, f"{method}, in {_RUNS} runs."


def _sampled(command, samples):
    counts = Counter()
    for _ in range(_RUNS):
        process(
            "perf", "record", "-q", "-N", "-e", "cpu-clock", "-F", "5000", "-o", samples, *command
        )()
        report = "perf", "report", "-i", samples, "--stdio", "-q", "-F", "sample,dso,sym"
        for line in subprocess.check_output(
            report, text=True, stderr=subprocess.DEVNULL
        ).splitlines():
            if line.strip():
                count, place = line.strip().split(None, 1)
                counts[next(x for x in _STEPS if re.search(_STEPS[x], place))] += int(count)
    return counts


def _timed(command, empty_command):
    def seconds(command):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        for _ in range(_RUNS):
            process(*command)()
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime - before.ru_utime, after.ru_stime - before.ru_stime

    (user, system), (empty_user, empty_system) = seconds(command), seconds(empty_command)
    return Counter(
        {
            "Starting, and loading the model": empty_user + empty_system,
            "The kernel, after that": max(0, system - empty_system),
            "Tagging": max(0, user - empty_user),
        }
    )
