"""The check of a Dask cluster, on one of our own on loopback."""

from importlib.metadata import PackageNotFoundError

import pytest
from distributed import LocalCluster

from epilib import EpilibError
from epilib.pipeline import workers


@pytest.fixture(scope="module")
def scheduler():
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, processes=False, **options) as cluster:
        yield cluster.scheduler_address


ANSWERS = []  # what this machine, the scheduler and the worker say in turn


def next_answer(name):
    if answer := ANSWERS.pop(0):
        return answer
    raise PackageNotFoundError(name)


def test_a_cluster_with_our_epilib_is_used(scheduler):
    assert list(workers.carry_out_all([], 0, scheduler)) == []


@pytest.mark.parametrize(
    ("answers", "fault"),
    [
        (["2", None, "2"], "The scheduler has no epilib. Install epilib 2"),
        (["2", "1", "2"], "The scheduler has epilib 1"),
        (["2", "2", None], "The worker at .* has no epilib"),
        (["2", "2", "1"], "The worker at .* has epilib 1"),
    ],
)
def test_a_cluster_without_it_is_refused_before_any_task(scheduler, monkeypatch, answers, fault):
    ANSWERS[:] = answers
    monkeypatch.setattr(workers, "version", next_answer)
    with pytest.raises(EpilibError, match=fault):
        list(workers.carry_out_all([], 0, scheduler))
