"""The site's scripts: all of them are its own, so that no page needs a network, and few."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx


def _load_mathjax_in_parts(app: Sphinx) -> None:
    # _config.yml names the parts. The usual bundle is nearly twice as large, for its menu.
    app.config.mathjax_path = "mathjax/startup.js"


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    # Jupyter Book always adds Thebe, for remote kernels, and adds it twice: a console error.
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes.get('body')}"]


def _drop_icon_script(app: Sphinx, error: Exception | None) -> None:
    # The theme asks for 1.5 MB of script to draw icons that its styles also have as a font.
    if error is None and app.builder.format == "html":
        Path(app.outdir, "_static", "scripts", "fontawesome.js").write_bytes(b"")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("builder-inited", _load_mathjax_in_parts)
    app.connect("html-page-context", _drop_thebe)
    app.connect("build-finished", _drop_icon_script)
    return {"parallel_read_safe": True}
