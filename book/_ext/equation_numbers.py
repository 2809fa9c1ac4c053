"""Number the equations that cells display, and anchor the papers' own for the ledger."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

# How wagonmech.display marks an equation.
MARK = re.compile(r"(.*) % ([a-z0-9-]+)\n", re.DOTALL)


class NumberEquations(SphinxTransform):
    default_priority = 200

    def apply(self, **_: Any) -> None:
        maths = self.env.get_domain("math")
        for block in list(self.document.findall(nodes.math_block)):
            if not (found := MARK.fullmatch(block.astext())):
                continue
            source, label = found.groups()
            block[:] = [nodes.Text(source)]
            if not label.startswith("eq-"):
                # An id on the block itself would use up an equation's number.
                block.replace_self(nodes.container("", block.deepcopy(), ids=[label]))
                labels = self.env.get_domain("std").anonlabels
                labels[label] = (self.env.docname, label)
            elif label not in maths.equations:
                maths.note_equation(self.env.docname, label, location=block)
                number = maths.get_equation_number_for(label)
                block.attributes.update(label=label, number=number, docname=self.env.docname)
                block["ids"].append(nodes.make_id(f"equation-{label}"))


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_transform(NumberEquations)
    return {"parallel_read_safe": True}
