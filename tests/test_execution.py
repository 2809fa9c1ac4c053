"""Notebooks run in the kernels that nbval is given, which are warm ones in a full run."""

import pytest
from execution import NotebookError, executing
from nbformat import v4, write

PLOT = "import matplotlib.pyplot as plt\nplt.title(r'{}')\nplt.show()"


def run(folder, source, **metadata):
    path = folder / "trial.ipynb"
    write(v4.new_notebook(cells=[v4.new_code_cell(source, metadata=metadata)]), path)
    with executing([path]) as executed:
        [(notebook, _)] = executed
    return notebook.cells[0].outputs


def test_a_label_that_cannot_be_typeset_shows_as_an_error(tmp_path):
    outputs = run(tmp_path, PLOT.format(r"$\nosuchsymbol$"))
    assert [output.ename for output in outputs if output.output_type == "error"] == ["ValueError"]


def test_a_described_figure_that_gives_no_picture_stops_the_run(tmp_path):
    with pytest.raises(NotebookError, match=r'trial\.ipynb: no picture .* "A hump"'):
        run(tmp_path, "print('a hump')", mystnb={"image": {"alt": "A hump"}})
