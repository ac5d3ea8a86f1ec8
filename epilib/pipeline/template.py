"""A process that does a kernel's imports once, and forks a fresh kernel for each notebook.

The imports take longer than some notebooks do. No cell ever runs in the template, so one notebook
can leave nothing behind for the next. This page loads little, so that the template can start first.
"""

import importlib
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

from epilib.run_state import Orders, new_run
from epilib.settings import KERNEL_ENVIRONMENT, lasting_imports

_IMPORTS = [
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "epilib.inference.fitting",
    "epilib.inference.minimiser",
    "epilib.report.charts",
    "epilib.report.diagram",
    "epilib.study.study",
]
# It takes this very copy of epilib, and no module from the folder in which it happens to start.
_PROGRAM = """\
import sys
home, channel, *imports = sys.argv[1:]
sys.path[:] = [home, *filter(None, sys.path)]
from epilib.pipeline.template import serve
del sys.path[0]
serve(int(channel), imports)
"""


class Template:
    """The command's end of the line to that process."""

    def __init__(self, channel: Connection) -> None:
        self._channel, self._turn = channel, threading.Lock()
        self.has_answered = False

    def wait_until_ready(self) -> None:
        with suppress(EOFError, OSError):  # `fork` then fails too, and says so
            self._channel.recv()
        self.has_answered = True

    def fork(self, arguments: Sequence[str], environment: Mapping[str, str], orders: Orders) -> int:
        """Start a kernel, and return its process id. EOFError or OSError if the template died."""
        with self._turn:
            self._channel.send((arguments, environment, orders))
            return self._channel.recv()


@contextmanager
def started() -> Iterator[Template | None]:
    """None outside Linux: Windows cannot fork, and macOS's own libraries do not survive it."""
    if sys.platform != "linux":
        yield None
        return
    ours, theirs = Pipe()
    home = Path(__file__).resolve().parents[2]
    # A kernel sets this for itself, which is too late once Matplotlib is loaded.
    backend = os.environ.get("MPLBACKEND") or "module://matplotlib_inline.backend_inline"
    with theirs:
        process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, str(home), str(theirs.fileno()), *_IMPORTS],
            stdin=subprocess.DEVNULL,
            env={**os.environ, **KERNEL_ENVIRONMENT, "MPLBACKEND": backend},
            pass_fds=[theirs.fileno()],
            start_new_session=True,  # Ctrl-C is for the command to handle
        )
    template = Template(ours)
    try:
        yield template
    finally:
        ours.close()
        if not template.has_answered:
            process.kill()
        process.wait()


def serve(descriptor: int, imports: Sequence[str]) -> None:
    """Fork kernels until the command closes the line or dies, and then end them all."""
    with lasting_imports():
        for name in imports:
            importlib.import_module(name)
        importlib.import_module("numba").njit(lambda: None)()  # it loads most of itself only now

    channel, kernels = Connection(descriptor), []
    with suppress(EOFError, OSError):
        channel.send("ready")
        while True:
            request = channel.recv()
            if not (kernel := os.fork()):
                channel.close()
                _be_a_kernel(*request)
            kernels.append(kernel)
            channel.send(kernel)
    for kernel in kernels:  # not reaped before, so that no other process can have taken its id
        os.kill(kernel, signal.SIGKILL)
        os.waitpid(kernel, 0)
    os._exit(0)  # unloading the libraries in good order would only keep the command waiting


def _be_a_kernel(arguments: list[str], environment: Mapping[str, str], orders: Orders) -> None:
    import numpy as np
    import pandas as pd
    from ipykernel.kernelapp import IPKernelApp

    try:
        os.setsid()
        os.environ.update(environment)
        np.random.seed()  # noqa: NPY002  (or all kernels would draw the same unseeded numbers)
        pd.set_option("display.max_columns", 20)  # as pandas does when it loads inside a kernel
        sys.argv = ["ipykernel_launcher", *arguments]
        with new_run(orders):
            IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())
    finally:
        os._exit(1)
