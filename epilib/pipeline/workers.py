"""Carry out country tasks as they come: on local cores through joblib, or on a Dask cluster."""

import os
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import joblib
import psutil

from epilib import run_state, settings
from epilib.errors import EpilibError
from epilib.pipeline import kernels
from epilib.pipeline.country_task import Outcome, Task, carry_out
from epilib.pipeline.progress import console
from epilib.run_state import Orders

_CONNECT_SECONDS = 10


def carry_out_all(tasks: Iterable[Task], count: int, scheduler: str | None) -> Iterator[Outcome]:
    """Outcomes in the order in which they finish."""
    return _on_cluster(tasks, scheduler) if scheduler else _locally(tasks, count)


def _survive(task: Task, orders: Orders) -> Outcome:
    try:
        return carry_out(task, orders)
    except Exception as error:  # one country must not end the run of the others
        return Outcome(task.place, f"{type(error).__name__}: {error}")


def _end_with(command: int) -> None:
    """A command that is killed outright cannot stop its workers, so each watches for that."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(command)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        kernels.kill_all()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _locally(tasks: Iterable[Task], count: int) -> Iterator[Outcome]:
    # Each process does its imports once, and then one country after another.
    at_once = min(settings.cores(), count)
    orders = run_state.current().orders.changed(jobs=settings.cores() // at_once)
    with joblib.parallel_config("loky", initializer=_end_with, initargs=[os.getpid()]):
        parallel = joblib.Parallel(at_once, return_as="generator_unordered", batch_size=1)
    try:
        yield from parallel(joblib.delayed(_survive)(task, orders) for task in tasks)
    except BrokenExecutor:
        raise EpilibError(
            "A worker died, perhaps for want of memory. Run the command again, with fewer --jobs; "
            "finished places are kept."
        ) from None
    finally:
        kernels.kill_all()


def _require_same_epilib(client: Any) -> None:
    """The scheduler unpickles each task, so it needs epilib just as the workers do."""
    ours = version("epilib")
    try:
        found = {"The scheduler": client.run_on_scheduler(version, "epilib")}
    except PackageNotFoundError as error:
        found = {"The scheduler": error}
    for address, theirs in client.run(version, "epilib", on_error="return").items():
        found[f"The worker at {address}"] = theirs
    for machine, theirs in found.items():
        if theirs != ours:
            has = f"epilib {theirs}" if isinstance(theirs, str) else "no epilib"
            raise EpilibError(
                f"{machine} has {has}. Install epilib {ours} on the scheduler and on every worker."
            )


def _on_cluster(tasks: Iterable[Task], scheduler: str) -> Iterator[Outcome]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise EpilibError(
            "--scheduler needs Dask: install epilib with its `cluster` extra."
        ) from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise EpilibError(f"No Dask scheduler answers at {scheduler}. Check the address.") from None
    with client:
        _require_same_epilib(client)
        if not client.nthreads():
            console.print("The scheduler has no workers yet. Waiting for one.")
        orders = Orders(jobs=1)  # this machine's folders mean nothing there
        # The scheduler hands a dead worker's tasks to the others.
        places = {client.submit(_survive, task, orders, pure=False): task.place for task in tasks}
        for future in as_completed(list(places), loop=client.loop):
            place = places.pop(future)
            try:
                yield future.result()
            except Exception as error:
                yield Outcome(place, f"The cluster lost this task ({type(error).__name__}).")
