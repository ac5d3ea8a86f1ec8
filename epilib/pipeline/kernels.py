"""Start a kernel of the running interpreter for papermill, and end those that are running."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

from epilib.pipeline.template import Template
from epilib.run_state import Orders
from epilib.settings import KERNEL_ENVIRONMENT

_LAUNCH = [sys.executable, "-m", "ipykernel_launcher"]
_ARGUMENTS = [
    *("-f", "{connection_file}"),
    "--HistoryManager.enabled=False",
    "--log-level=ERROR",
    # Imports make many objects that live on. Rarer searches save half a second.
    "--IPKernelApp.exec_lines=__import__('gc').set_threshold(20_000)",
    "--IPKernelApp.exec_lines=__import__('epilib.settings').settings.import_from_notebooks()",
]
_running: set[AsyncKernelManager] = set()


def manager(
    folder: Path, orders: Orders, cwd: Path | None, template: Template | None
) -> type[AsyncKernelManager]:
    """For one notebook. `folder` is for the kernel's own files."""

    class Provisioner(LocalProvisioner):
        async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
            if template and not cwd:
                with suppress(EOFError, OSError):  # without the template, it only takes longer
                    self.pid = self.pgid = template.fork(
                        cmd[len(_LAUNCH) :], options["env"], orders
                    )
                    self.process = _Forked(self.pid)  # type: ignore[assignment]
                    return self.connection_info
            return await super().launch_kernel(cmd, **options)

    class Manager(AsyncKernelManager):
        """Needs no registered kernel, and takes no port that a second run might want."""

        @property
        def kernel_spec(self) -> KernelSpec:
            argv = [*_LAUNCH, *_ARGUMENTS]
            return KernelSpec(argv=argv, language="python", resource_dir=str(folder))

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            if os.name == "posix" and len(bytes(folder)) < 90:  # a socket's path must be short
                self.transport, self.ip = "ipc", str(folder / "kernel")
            own = {"IPYTHONDIR": str(folder), **orders.as_environment()}
            options["env"] = {**os.environ, **KERNEL_ENVIRONMENT, **own}
            options["cwd"] = cwd and str(cwd)  # papermill's own `cwd` would move every thread
            self.provisioner = Provisioner(kernel_spec=self.kernel_spec, parent=self)
            _running.add(self)
            await super().start_kernel(**options)

        async def cleanup_resources(self, restart: bool = False) -> None:  # type: ignore[override]
            _running.discard(self)
            await super().cleanup_resources(restart)

    return Manager


def kill_all() -> None:
    """End every notebook that is running, so that an interrupted run stops at once."""
    for running in list(_running):
        with suppress(AttributeError, OSError):  # not started yet, or gone already
            running.provisioner.process.kill()  # type: ignore[union-attr]


class _Forked:
    """As much of `subprocess.Popen` as Jupyter asks for, for a process that is not our child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self._process = psutil.Process(pid)

    def poll(self) -> int | None:
        with suppress(psutil.NoSuchProcess):
            if self._process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 1

    wait = poll  # Jupyter waits only once it has polled the end

    def send_signal(self, number: int) -> None:
        with suppress(psutil.NoSuchProcess):
            self._process.send_signal(number)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)
