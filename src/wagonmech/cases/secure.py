"""The kind "secure": a standing group on shoes."""

from typing import Any

from wagonmech import securing
from wagonmech.cases.loading import Origin
from wagonmech.cases.report import Report, aligned
from wagonmech.cases.schema import SecureCase

NOTICE = "This is a study aid, not an operating instruction."


def compute(case: SecureCase, origin: Origin, progress: bool) -> Report:
    cut = case.cut
    group = securing.Group(cut.wagons, cut.mass, cut.axles, cut.resistance, cut.drag_area)
    try:
        hold = securing.hold(group, securing.Shoes(**dict(case.shoes)), case.fall, case.wind_speed)
    except securing.SecuringError as error:
        # The schema has checked the rest, so only the shoes can be at fault.
        raise origin.refusal(f"shoes.{error.field}", error.problem) from None
    rule = securing.rule_count(
        cut.wagons * cut.axles,
        case.fall,
        oily_rails=case.oily_rails,
        wind_speed=case.wind_speed,
        under_light_wagons=case.under_light_wagons,
    )
    if case.shoes.count < rule.shoes:
        origin.warnings.append(
            f"the rule asks for {rule.shoes} shoes, but shoes.count is {case.shoes.count}"
        )
    if not hold.holds:
        origin.warnings.append(f"the shoes give way by {hold.gives_way_by}: the group runs away")
    if case.wind_speed and not cut.drag_area:
        origin.warnings.append(
            "the wind counts in the rule but not in the forces; give cut.drag_area to include it"
        )

    def figure() -> Any:
        from wagonmech.plots.secure_case import secure_figure

        return secure_figure(hold, NOTICE)

    working = [(step.reason, step.arithmetic) for step in rule.steps]
    return Report(
        results={
            "norm_shoes": rule.shoes,
            "working": [f"{reason}: {arithmetic}" for reason, arithmetic in working],
            "slide_force": hold.slide_force,
            "roll_over_force": hold.roll_over_force,
            "roll_over_speed": hold.roll_over_speed,
            "runaway_force": hold.runaway_force,
            "margin": hold.margin,
            "notice": NOTICE,
        },
        text=lambda: _text(rule, case.shoes.count, hold),
        tables={"working.csv": lambda: [("step", "working"), *working]},
        figures={"secure.png": figure},
    )


def _text(rule: securing.RuleCount, laid: int, hold: securing.Hold) -> str:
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
            f"\nShoes laid: {laid}. The group {verdict}.",
            aligned(forces, [0, 2]),
            f"\n{NOTICE}",
        ]
    )
