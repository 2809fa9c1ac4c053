import os
import subprocess
import sys

import pytest

from wagonmech.sharing import once_per_run

SCRIPT = """
import os, time
from wagonmech.sharing import once_per_run

@once_per_run
def slow():
    time.sleep(0.3)
    return os.getpid()

print(slow())
"""


@pytest.fixture
def square():
    def square(x, fail=False):
        shared.calls += 1
        if fail:
            raise ArithmeticError
        return [x * x]

    shared = once_per_run(square)
    shared.calls = 0
    return shared


def test_processes_that_ask_together_get_the_result_of_one(tmp_path):
    environment = {**os.environ, "WAGONMECH_SHARED": str(tmp_path)}
    command = [sys.executable, "-c", SCRIPT]
    started = [subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(3)]
    assert len({int(each.communicate()[0]) for each in started}) == 1


def test_a_result_belongs_to_its_arguments_and_to_its_run(square, tmp_path_factory, monkeypatch):
    for run in (1, 2):
        monkeypatch.setenv("WAGONMECH_SHARED", str(tmp_path_factory.mktemp("run")))
        assert [square(3), square(4), square(3)] == [[9], [16], [9]]
        assert square.calls == 2 * run


def test_nothing_is_kept_outside_a_run(square, monkeypatch):
    monkeypatch.delenv("WAGONMECH_SHARED", raising=False)
    assert square(3) == square(3) == [9]
    assert square.calls == 2


def test_a_failure_is_not_kept(square, tmp_path, monkeypatch):
    monkeypatch.setenv("WAGONMECH_SHARED", str(tmp_path))
    for _ in range(2):
        with pytest.raises(ArithmeticError):
            square(3, fail=True)
    assert square.calls == 2
