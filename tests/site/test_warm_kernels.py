"""Python ignores a preload that it cannot find, and the build would then only be slower."""

import os
import subprocess
import sys

import pytest
from nbformat import v4, write
from repository import ROOT

pytestmark = [pytest.mark.site, pytest.mark.skipif(sys.platform != "linux", reason="only on Linux")]

TASK = """
from pathlib import Path
from execution import executing
from warm_kernels import use_warm_kernels

if __name__ == "__main__":
    use_warm_kernels()
    with executing([Path(__file__).with_name("trial.ipynb")]) as executed:
        list(executed)
"""
CELL = """
import sys
assert "wagonmech.train.solver" in sys.modules, "the kernel started cold"
from ipykernel import get_connection_info
assert get_connection_info(unpack=True)["transport"] == "ipc", "kernels would race for ports"
from tqdm import tqdm
tqdm(disable=True);
"""


def test_a_script_gets_warm_kernels_that_leave_nothing_behind(tmp_path):
    write(v4.new_notebook(cells=[v4.new_code_cell(CELL)]), tmp_path / "trial.ipynb")
    (tmp_path / "task.py").write_text(TASK)
    done = subprocess.run(
        [sys.executable, tmp_path / "task.py"],
        cwd=ROOT,
        env=os.environ | {"PYTHONPATH": str(ROOT / "scripts")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert "leaked" not in done.stderr
