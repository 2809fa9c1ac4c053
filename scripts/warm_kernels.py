"""Start Jupyter kernels as copies of one process that has already imported the libraries.

That spares each notebook some three seconds. The process ends with the task, so it never holds old
code. Copying it is safe only on Linux, so elsewhere kernels start in the usual way.
"""

import multiprocessing
import os
import signal
import sys
from multiprocessing.connection import Connection
from threading import Lock, Thread
from typing import Any
from uuid import uuid4

from pages import ROOT

# A process's status can be read only once, and starting one process polls all the others.
_STATUS = Lock()


def use_warm_kernels(pictures: bool = True) -> None:
    """Start every later Python kernel of this process in that way.

    Without ``pictures``, a figure is still laid out and typeset, but no pixels are made.
    """
    if sys.platform != "linux":
        return
    from jupyter_client import launcher
    from jupyter_client.provisioning import local_provisioner

    def launch(command: list[str], **options: Any) -> Any:
        ours = command[:3] == [sys.executable, "-m", "ipykernel_launcher"]
        return (_Kernel if ours else launcher.launch_kernel)(command, **options)

    prepare = local_provisioner.LocalProvisioner.pre_launch

    async def prepare_without_ports(provisioner: Any, **options: Any) -> Any:
        # Jupyter frees the ports that it picks, and a kernel beside this one may take them first.
        # A socket whose name starts with @ leaves no file behind.
        provisioner.parent.transport, provisioner.parent.ip = "ipc", f"@kernel-{uuid4()}"
        return await prepare(provisioner, **options)

    # Named from the root. Older Pythons look in the working folder, and newer ones on our path.
    sys.path.append(str(ROOT))
    preloaded = ["scripts.warm_imports"] + ["scripts.no_pictures"] * (not pictures)
    multiprocessing.set_forkserver_preload(preloaded)
    local_provisioner.launch_kernel = launch
    local_provisioner.LocalProvisioner.pre_launch = prepare_without_ports


class _Kernel:
    """As much of ``subprocess.Popen`` as Jupyter uses."""

    stdin = stdout = stderr = None

    def __init__(self, command: list[str], env: dict[str, str], **options: Any) -> None:
        context = multiprocessing.get_context("forkserver")
        heard, told = context.Pipe(duplex=False)
        place, quiet = options.get("cwd") or os.getcwd(), options.get("stderr") is not None
        self._process = context.Process(target=_serve, args=(command[3:], env, place, quiet, told))
        with heard:
            with told, _STATUS:
                self._process.start()
            heard.recv()  # Jupyter signals the kernel's whole group, which must not be ours.
        self.pid = self._process.pid

    def poll(self) -> int | None:
        with _STATUS:
            return self._process.exitcode

    def wait(self) -> int | None:
        multiprocessing.connection.wait([self._process.sentinel])
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self) -> None:
        self.send_signal(signal.SIGTERM)

    def kill(self) -> None:
        self.send_signal(signal.SIGKILL)


def _serve(
    arguments: list[str], environment: dict[str, str], place: str, quiet: bool, told: Connection
) -> None:
    import matplotlib
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()
    told.send("in a group of its own")
    Thread(target=_end_with_parent, daemon=True).start()
    multiprocessing.set_start_method(None, force=True)  # as in any other kernel
    os.chdir(place)
    os.environ.clear()
    os.environ.update(environment)
    if quiet:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    # A kernel asks for this through a variable that Matplotlib reads only when it is imported.
    inline = "module://matplotlib_inline.backend_inline"
    matplotlib.rcParams["backend"] = environment.get("MPLBACKEND") or inline
    IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())


def _end_with_parent() -> None:
    multiprocessing.parent_process().join()
    os.killpg(0, signal.SIGKILL)
