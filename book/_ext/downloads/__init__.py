"""Each page's download: a copy in plain Markdown, made from the finished page.

The finished page has every number, citation and reference in place, whatever directive made it.
Whatever cannot be put in plain Markdown is a warning, and so fails the build.
"""

import base64
import re
from pathlib import Path
from typing import Any
from urllib.parse import urljoin, urlsplit

import nbformat
from bs4 import BeautifulSoup
from sphinx.application import Sphinx
from sphinx.util import logging

from .markdown import Markdown, raw_markup
from .notebook import notebook_copy, prose_of

logger = logging.getLogger(__name__)


def _keep_sources_out(app: Sphinx) -> None:
    app.builder.copysource = False


def _write(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if doctree is None or not context.get("sourcename"):
        return
    images = {name: app.srcdir / source for source, name in app.builder.images.items()}

    def link(address: str) -> str:
        # Without the site's address, a link to another page would be dead.
        if urlsplit(address).scheme:
            return address
        site = app.config.html_baseurl
        return urljoin(f"{site.rstrip('/')}/{page}.html", address) if site else ""

    def picture(address: str) -> str:
        if not (file := images.get(Path(address).name)):
            return address
        kind = {".svg": "svg+xml", ".jpg": "jpeg"}.get(file.suffix, file.suffix[1:])
        return f"data:image/{kind};base64,{base64.b64encode(file.read_bytes()).decode()}"

    body = BeautifulSoup(context["body"], "html.parser")
    markdown = Markdown(link, picture)
    if context["sourcename"].endswith(".ipynb"):
        executed = nbformat.read(Path(app.env.mystnb_config.output_folder, f"{page}.ipynb"), 4)
        labels = app.env.domaindata["std"]["labels"]
        titles = {label: title for label, (*_, title) in labels.items()}
        copy = notebook_copy(executed, body, markdown, titles)
        text, prose = nbformat.writes(copy), prose_of(copy)
    else:
        text = prose = "\n\n".join([markdown.text(body), *markdown.works_cited(body)])
    for fault in sorted({*markdown.unknown, *raw_markup(prose)}):
        logger.warning("the download cannot show %s", re.sub(r"\s+", " ", fault), location=page)
    target = Path(app.outdir, "_sources", context["sourcename"])
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(text + "\n", encoding="utf-8", newline="\n")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("builder-inited", _keep_sources_out)
    app.connect("html-page-context", _write, priority=600)
    return {"parallel_read_safe": True}
