"""Notebooks run in the kernels that nbval is given, which are warm ones in a full run."""

import pytest
from execution import NotebookError, _under_way, executing
from nbformat import v4, write

PLOT = "import matplotlib.pyplot as plt\nplt.title(r'{}')\nplt.show()"


def trial(folder, source, **metadata):
    path = folder / "trial.ipynb"
    write(v4.new_notebook(cells=[v4.new_code_cell(source, metadata=metadata)]), path)
    return path


def run(path):
    with executing([path]) as executed:
        [(notebook, _)] = executed
    return notebook.cells[0].outputs


def test_a_label_that_cannot_be_typeset_shows_as_an_error(tmp_path):
    outputs = run(trial(tmp_path, PLOT.format(r"$\nosuchsymbol$")))
    assert [output.ename for output in outputs if output.output_type == "error"] == ["ValueError"]


def test_a_described_figure_that_gives_no_picture_stops_the_run(tmp_path):
    with pytest.raises(NotebookError, match=r'trial\.ipynb: no picture .* "A hump"'):
        run(trial(tmp_path, "print('a hump')", mystnb={"image": {"alt": "A hump"}}))


def test_a_run_under_way_is_joined_and_is_not_kept_afterwards(tmp_path):
    path = trial(tmp_path, "with open('runs', 'a') as runs: runs.write('x')")
    with executing([path]):
        run(path)
    assert (tmp_path / "runs").read_text("utf-8") == "x"
    assert not _under_way
