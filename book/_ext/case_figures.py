"""Show a figure of ``wagonmech run --out``, drawn by the build so that it cannot go stale."""

import os
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.directives.patches import Figure

import wagonmech


class CaseFigure(Figure):
    """A figure whose arguments are a case, from the top of the book, and a file that it writes."""

    required_arguments = 2

    def run(self) -> list[nodes.Node]:
        env = self.state.document.settings.env
        env.note_reread()
        case, name = self.arguments
        folder = Path(env.doctreedir, "case-figures", case).with_suffix("")
        wagonmech.run(Path(env.srcdir, case)).write(folder)
        self.arguments = ["/" + Path(os.path.relpath(folder / name, env.srcdir)).as_posix()]
        return super().run()


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("case-figure", CaseFigure)
    return {"parallel_read_safe": True}
