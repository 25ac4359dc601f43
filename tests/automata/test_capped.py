import operator
import os
import sys
import time
from functools import partial

import pytest

from fst_tagger.automata.capped import Stopped, run_capped

PLENTY = {"seconds": 600, "most_bytes": 1 << 30}


def test_the_result_is_apart_from_what_the_child_prints():
    assert run_capped(partial(os.write, 1, b"noise"), **PLENTY) == 5


def test_time_is_capped():
    with pytest.raises(Stopped, match="limit of 1 seconds"):
        run_capped(partial(time.sleep, 3600), 1, 1 << 30)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_memory_is_capped():
    with pytest.raises(Stopped, match="1,073,741,824 bytes of memory"):
        run_capped(partial(bytes, 2 << 30), **PLENTY)


def test_a_crash_is_reported_and_spares_the_caller():
    with pytest.raises(Stopped, match="ended with status"):
        run_capped(os.abort, **PLENTY)


def test_a_platform_without_resource(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['resource'] = None")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(Stopped, match="import of resource halted"):
        run_capped(partial(__import__, "resource"), **PLENTY)
    assert run_capped(partial(operator.add, 1, 2), **PLENTY) == 3
