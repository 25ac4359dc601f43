import random
import time

import pytest

from fst_tagger.pipeline.ordered_threads import map_in_order


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_results_come_in_order_and_threads_stay_near_the_slowest(threads):
    delays, results = random.Random(0).choices([0] * 50 + [0.01], k=500), []

    def work(number):
        time.sleep(delays[number])
        return number, number - len(results)

    map_in_order(work, iter(range(500)), results.append, threads)
    assert [number for number, _ in results] == list(range(500))
    assert max(lead for _, lead in results) <= 2 * threads + 4


def test_an_error_follows_all_the_results_before_it():
    results = []
    with pytest.raises(ZeroDivisionError):
        map_in_order(lambda n: n + 0 // (n - 40), iter(range(500)), results.append, 3)
    assert results == list(range(40))
