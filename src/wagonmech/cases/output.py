"""Write a report's tables and figures into a folder: all of them, or none."""

import csv
import re
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from wagonmech.cases.errors import CaseError
from wagonmech.cases.report import RESULT_UNITS, Report, Rows

_FORMULA = re.compile(r"(^|; *)(?=[-+=@＝＋－＠])")


def check_folder(folder: Path) -> None:
    """Refuse a folder that can never be made, before any time is spent on the case."""
    with suppress(OSError):  # the writing will meet it again, and report it
        for path in (folder, *folder.parents):
            if path.exists() and not path.is_dir():
                raise CaseError(f"{path} is a file; name a folder for the output")


def write(report: Report, folder: Path) -> list[Path]:
    """Write the files and return their paths. On any failure the folder is left as it was."""
    from wagonmech.plots.saving import save

    check_folder(folder)
    tables = {"summary.csv": lambda: _summary(report.results), **report.tables}
    targets = [folder / name for name in [*tables, *report.figures]]
    made: list[Path] = []
    try:
        _check_targets(targets, report.inputs)
        made = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        # Inside the folder, so that each move stays on one disk and is atomic.
        with tempfile.TemporaryDirectory(prefix=".wagonmech-", dir=folder) as scratch:
            for name, rows in tables.items():
                _write_csv(rows(), Path(scratch, name))
            for name, draw in report.figures.items():
                save(draw, Path(scratch, name))
            _move_in(Path(scratch), targets)
        made = []
    except OSError as error:
        raise CaseError(
            f"{folder} cannot be written: {error.strerror}; close any of its files that are open, "
            "or name another folder"
        ) from None
    finally:
        for path in made:
            with suppress(OSError):
                path.rmdir()
    return targets


def _check_targets(targets: list[Path], inputs: list[Path]) -> None:
    for target in targets:
        if target.is_dir():
            raise CaseError(f"{target} is a folder, in the way of the output; name another folder")
        if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
            raise CaseError(f"{target} is an input of the case; name another folder for the output")


def _move_in(scratch: Path, targets: list[Path]) -> None:
    """Replace each target by its namesake in scratch, and undo it all if one cannot be."""
    earlier = scratch / "earlier"
    earlier.mkdir()
    for target in targets:
        if target.is_file() or target.is_symlink():
            shutil.copy2(target, earlier / target.name, follow_symlinks=False)
    try:
        for target in targets:
            (scratch / target.name).replace(target)
    except BaseException:
        kept = {path.name for path in earlier.iterdir()}
        for target in targets:
            if (scratch / target.name).exists():
                continue
            if target.name in kept:
                (earlier / target.name).replace(target)
            else:
                target.unlink()
        raise


def _summary(results: dict[str, Any]) -> Rows:
    yield "result", "value", "unit"
    for name, value in results.items():
        if not isinstance(value, list | dict):
            yield name, value, RESULT_UNITS.get(name, "")
    for warning in results["warnings"]:
        yield "warning", warning, ""


def _write_csv(rows: Rows, path: Path) -> None:
    # The byte-order mark makes Excel read Cyrillic names rightly.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([_cell(value) for value in row] for row in rows)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run such text as a formula, even after a semicolon if it cuts there.
        return _FORMULA.sub(r"\1'", value)
    return f"{value:z.10g}" if isinstance(value, float) else value
