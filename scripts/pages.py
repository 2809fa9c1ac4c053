"""How a command names a page of the book."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def find_page(name: str) -> Path:
    """The source of a page, from its path or from the start of its name, such as ``05``."""
    if (ROOT / name).is_file():
        return (ROOT / name).resolve()
    sources = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("book/*.md")])
    found = [path for path in sources if path.name.startswith(Path(name).name)]
    if len(found) != 1:
        choices = ", ".join(path.stem for path in found or sources)
        raise SystemExit(f"{name!r} does not name one page. Choose from: {choices}")
    return found[0]
