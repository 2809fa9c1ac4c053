"""``{measured}`hump.gain``` shows a figure from the file that the benchmarks write."""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxRole

RESULTS = Path("benchmarks", "results.json")
logger = logging.getLogger(__name__)


class Measured(SphinxRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        path = self.env.srcdir / RESULTS
        self.env.note_dependency(str(path))
        results = json.loads(path.read_text(encoding="utf-8"))
        if self.text == "machine":
            figure = "; ".join(sorted({figures["machine"] for figures in results.values()}))
        else:
            benchmark, _, name = self.text.partition(".")
            figure = results.get(benchmark, {}).get(name, "")
        if not figure:
            logger.warning(f"{RESULTS} has no figure {self.text}", location=self.get_location())
        return [nodes.Text(figure)], []


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_role("measured", Measured())
    return {"parallel_read_safe": True}
