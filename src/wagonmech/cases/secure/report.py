"""A secured group as results, text and tables."""

from typing import Any

from wagonmech.cases.report import Rows, aligned
from wagonmech.cases.secure.compute import Secured

NOTICE = "This is a study aid, not an operating instruction."
UNITS = {
    "slide_force": "N",
    "roll_over_force": "N",
    "roll_over_speed": "m/s",
    "runaway_force": "N",
    "margin": "N",
}


def results(secured: Secured) -> dict[str, Any]:
    return {
        "norm_shoes": secured.rule.shoes,
        "working": [f"{step.reason}: {step.arithmetic}" for step in secured.rule.steps],
        **{name: getattr(secured.hold, name) for name in UNITS},
        "notice": NOTICE,
    }


def tables(secured: Secured) -> dict[str, Rows]:
    working = [(step.reason, step.arithmetic) for step in secured.rule.steps]
    return {"working.csv": [("step", "working"), *working]}


def text(secured: Secured) -> str:
    rule, hold = secured.rule, secured.hold
    working = [line for s in rule.steps for line in (f"  {s.reason}", f"    {s.arithmetic}")]
    forces = [
        ("  Force that drives the group away", f"{hold.runaway_force / 1000:.1f}", "kN"),
        ("  Force at which the shoes slide", f"{hold.slide_force / 1000:.1f}", "kN"),
        ("  Force at which the wheels roll over", f"{hold.roll_over_force / 1000:.1f}", "kN"),
        ("  Speed at which the wheels roll over", f"{hold.roll_over_speed:.2f}", "m/s"),
        ("  Margin against running away", f"{hold.margin / 1000:.1f}", "kN"),
    ]
    verdict = "is held" if hold.holds else f"runs away by {hold.gives_way_by}"
    return "\n".join(
        [
            f"Shoes that the rule asks for: {rule.shoes}",
            *working,
            f"\nShoes laid: {secured.laid}. The group {verdict}.",
            aligned(forces, [0, 2]),
            f"\n{NOTICE}",
        ]
    )
