"""Put computed numbers into prose and tables."""

import re
from collections.abc import Iterable, Sequence

from IPython.display import display

_GLUE_PREFIX = "application/papermill.record/"
_NUMBER = re.compile(r"[-+−]?\d[\d\s.,]*(e[-+]?\d+)?( ?%)?|—|")


def _typeset(text: str) -> str:
    # A hyphen before a number is a minus sign, and rounding to zero leaves no sign.
    text = re.sub(r"(?<![\w)])-(?=0(\.0+)?(?![\d.]))", "", text)
    return re.sub(r"(?<![\w)])-(?=\d)", "−", text)


def glue(**texts: str) -> None:
    """Make each formatted text available to the prose as ``{glue:text}`name```."""
    for name, text in texts.items():
        if not isinstance(text, str) or not text.strip():
            raise TypeError(f"glue {name} as formatted text, not as {text!r}")
        # A line must not break between a number and its unit.
        unbroken = re.sub(r"(?<=\d) (?=\S+$)", "\N{NO-BREAK SPACE}", _typeset(text))
        # MyST-NB's own record, written here so that a downloaded notebook does not need MyST-NB.
        # It is read back as a Python literal: unquoted, 0.50 would lose its zero.
        display(
            {f"{_GLUE_PREFIX}text/plain": repr(unbroken)},
            raw=True,
            metadata={"scrapbook": {"name": name, "mime_prefix": _GLUE_PREFIX}},
        )


def table(header: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    """Show formatted cells, which may hold Markdown and maths. Numbers are aligned right."""
    display({"text/markdown": markdown_table(header, rows)}, raw=True)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str | int]]) -> str:
    """The source of a table."""
    body = [list(row) for row in rows]
    if any(not isinstance(cell, str | int) for row in body for cell in row):
        raise TypeError("format each number in a table, to digits that hold on any processor")
    cells = [[str(c) if "$" in str(c) else _typeset(str(c)) for c in row] for row in body]
    rule = [
        "--:" if all(_NUMBER.fullmatch(cell) for cell in column) else ":--"
        for _, *column in zip(header, *cells, strict=True)
    ]
    lines = (" | ".join(c.replace("|", r"\|") for c in row) for row in [header, rule, *cells])
    return "\n".join(f"| {line} |" for line in lines)
