"""Count the rule's shoes for the case's group, and weigh the forces on it."""

from dataclasses import dataclass

from wagonmech import securing
from wagonmech.cases.loading import Origin
from wagonmech.cases.secure.keys import Case


@dataclass(frozen=True)
class Secured:
    rule: securing.RuleCount
    laid: int  # shoes
    hold: securing.Hold


def compute(case: Case, origin: Origin, progress: bool) -> Secured:
    cut = case.cut
    group = securing.Group(cut.wagons, cut.mass, cut.axles, cut.resistance, cut.drag_area)
    try:
        hold = securing.hold(group, securing.Shoes(**dict(case.shoes)), case.fall, case.wind_speed)
    except securing.SecuringError as error:
        # The keys have checked the rest, so only the shoes can be at fault.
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
    return Secured(rule, case.shoes.count, hold)
