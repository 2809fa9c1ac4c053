"""Run notebooks and store their outputs, leaving out all that differs from run to run.

Usage: refresh_notebooks.py [NOTEBOOK ...]    (default: every notebook)
"""

import base64
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = ROOT / "notebooks"
# Figures that are also needed as files, by the README and the introduction.
PICTURES = {
    "fig-verdicts": ROOT / "book" / "_static" / "verdicts.png",
    "fig-yard-hump": ROOT / "book" / "_static" / "yard.png",
}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def pictures(notebook: nbformat.NotebookNode) -> dict[Path, bytes]:
    """What each of those files should hold, for the figures that are in this notebook."""
    return {
        PICTURES[name]: base64.b64decode(cell.outputs[0].data["image/png"])
        for cell in notebook.cells
        if (name := cell.metadata.get("mystnb", {}).get("figure", {}).get("name")) in PICTURES
    }


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    draft = path.with_suffix(".draft")
    nbformat.write(notebook, draft)
    draft.replace(path)
    for file, picture in pictures(notebook).items():
        file.write_bytes(picture)


if __name__ == "__main__":
    for each in [Path(name) for name in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb")):
        started = time.perf_counter()
        refresh(each)
        print(f"{each.name}: {time.perf_counter() - started:.0f} s", flush=True)
