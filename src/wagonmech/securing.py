"""A standing group on shoes: the operating rule's count and, beside it, the physics. SI units.

A study aid, not an operating instruction.
"""

import math
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Literal

from wagonmech import checks
from wagonmech.constants import GRAVITY
from wagonmech.laws import holding, shoe

# The operating rule's own figures. They are empirical, and falls in them are in ‰.
RULE_AXLES = 200
HEAVY_RATE = Fraction(3, 2)  # shoes per 200 axles and per ‰
LIGHT_RATE = Fraction(4)
LEVEL_FALL = Fraction(1, 2)  # up to here, one shoe on each side
GENTLE_FALL = Fraction(1)  # up to here, one more on the uphill side
OIL_FACTOR = Fraction(3, 2)
WIND_SHOES = {21: 7, 15: 3}  # above this speed in m/s, so many more per 200 axles


class SecuringError(ValueError):
    """A group or its shoes cannot exist. ``field`` names the attribute to change."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}"


@dataclass(frozen=True)
class Group:
    """Equal wagons, coupled and at rest."""

    wagons: int
    mass: float  # of each wagon
    axles: int = 4  # of each wagon
    resistance: float = 0.0  # force per weight
    drag_area: float = 0.0  # of the whole group

    def __post_init__(self) -> None:
        _check_fields(self, may_be_zero=("resistance", "drag_area"))

    @property
    def wheel_load(self) -> float:
        return self.mass * GRAVITY / (2 * self.axles)


@dataclass(frozen=True)
class Shoes:
    """The shoes that are laid against the group's running away, each under one wheel."""

    count: int
    wagons: int  # how many stand on shoes
    height: float
    friction: float  # on the rail as it is, oily or not
    wheel_radius: float

    def __post_init__(self) -> None:
        _check_fields(self)
        if self.height >= self.wheel_radius:
            raise SecuringError(
                "height",
                f"a shoe {self.height:g} m high reaches the axle of a wheel of radius "
                f"{self.wheel_radius:g} m; give a height below the radius",
            )
        if self.wagons > self.count:
            raise SecuringError(
                "wagons",
                f"{self.wagons} wagons on shoes need a shoe each, but the count is {self.count}; "
                f"write {self.count} or fewer",
            )


@dataclass(frozen=True)
class Step:
    """One line of the rule's working."""

    name: Literal["level", "formula", "oil", "round", "uphill", "wind"]
    reason: str
    arithmetic: str
    total: Fraction  # the count so far


@dataclass(frozen=True)
class RuleCount:
    """The number of shoes that the rule asks for, and how it comes about."""

    steps: tuple[Step, ...]

    @property
    def shoes(self) -> int:
        return int(self.steps[-1].total)


@dataclass(frozen=True)
class Hold:
    """What the shoes can bear, and what they have to."""

    slide_force: float
    roll_over_force: float
    roll_over_speed: float
    runaway_force: float  # gravity and wind less resistance; 0 if resistance alone holds

    @property
    def gives_way_by(self) -> Literal["sliding", "rolling over"]:
        return "sliding" if self.slide_force <= self.roll_over_force else "rolling over"

    @property
    def holding_force(self) -> float:
        return min(self.slide_force, self.roll_over_force)

    @property
    def margin(self) -> float:
        """The further push that the shoes can bear; negative when the group runs away."""
        return self.holding_force - self.runaway_force

    @property
    def holds(self) -> bool:
        return self.margin >= 0


def rule_count(
    axles: int,
    fall: float,
    *,
    oily_rails: bool = False,
    wind_speed: float = 0.0,
    under_light_wagons: bool = False,
) -> RuleCount:
    """All the shoes that the operating rule asks for, for a group with so many axles in all.

    ``fall`` is drop per length, of either sign. ``wind_speed`` is in the runaway direction.

    Three readings are ours. Oil multiplies the formula's result, before it is rounded, and nothing
    else; so it adds nothing up to 0.5 ‰, where the formula is not used. The wind's shoes are added
    on any fall, level track included. They are rounded up on their own.

    Example:
        >>> for step in rule_count(200, 0.008, oily_rails=True, wind_speed=16).steps:
        ...     print(step.arithmetic)
        200 × (1.5 × 8 + 1) / 200 = 13
        13 × 1.5 = 19.5
        19.5 → 20
        200 × 3 / 200 = 3 → 3; 20 + 3 = 23
    """
    _check_number("axles", axles, whole=True)
    _check_site(fall, wind_speed)
    permille = _exact(abs(fall) * 1000)
    if permille <= LEVEL_FALL:
        steps = [Step("level", "Up to 0.5 ‰: one on each side", "1 + 1 = 2", Fraction(2))]
    else:
        steps = _on_a_slope(int(axles), permille, oily_rails, under_light_wagons)
    if passed := [speed for speed in WIND_SHOES if _exact(wind_speed) > speed]:
        steps.append(_for_wind(int(axles), max(passed), steps[-1].total))
    return RuleCount(tuple(steps))


def hold(
    group: Group, shoes: Shoes, fall: float, wind_speed: float = 0.0, air_density: float = 1.225
) -> Hold:
    """The forces on a group that stands on its shoes, with any wind blowing down the slope.

    ``fall`` is drop per length, of either sign: the shoes lie on whichever side is downhill.
    """
    _check_site(fall, wind_speed)
    _check_number("air_density", air_density)
    _check_fit(group, shoes)
    mass = group.wagons * group.mass
    loads = {"q": group.wheel_load, "n_s": shoes.count}
    drive = holding.runaway_force.si(
        M=mass,
        i=abs(fall),
        w=group.resistance,
        rho=air_density,
        A_d=group.drag_area,
        v_w=wind_speed,
    )
    return Hold(
        slide_force=float(shoe.slide_force.si(f=shoes.friction, **loads)),
        roll_over_force=float(
            shoe.roll_over_force.si(R=shoes.wheel_radius, h=shoes.height, **loads)
        ),
        roll_over_speed=float(
            shoe.roll_over_speed.si(n_lift=shoes.wagons, m=group.mass, h=shoes.height, M=mass)
        ),
        runaway_force=max(0.0, float(drive)),
    )


def _on_a_slope(axles: int, permille: Fraction, oily: bool, light: bool) -> list[Step]:
    rate = LIGHT_RATE if light else HEAVY_RATE
    wagons = "light or unknown wagons" if light else "heavy wagons, or a uniform group"
    total = axles * (rate * permille + 1) / RULE_AXLES
    working = f"{axles} × ({_text(rate)} × {_text(permille)} + 1) / {RULE_AXLES} = {_text(total)}"
    steps = [Step("formula", f"Shoes under {wagons}", working, total)]
    if oily:
        dry, total = total, total * OIL_FACTOR
        working = f"{_text(dry)} × {_text(OIL_FACTOR)} = {_text(total)}"
        steps.append(Step("oil", "Oily rails", working, total))
    whole = math.ceil(total)
    steps.append(Step("round", "Round up", f"{_text(total)} → {whole}", Fraction(whole)))
    if permille <= GENTLE_FALL:
        reason = "Up to 1 ‰: one more on the uphill side"
        steps.append(Step("uphill", reason, f"{whole} + 1 = {whole + 1}", Fraction(whole + 1)))
    return steps


def _for_wind(axles: int, above: int, before: Fraction) -> Step:
    share = Fraction(axles * WIND_SHOES[above], RULE_AXLES)
    more = math.ceil(share)
    working = (
        f"{axles} × {WIND_SHOES[above]} / {RULE_AXLES} = {_text(share)} → {more}; "
        f"{before} + {more} = {before + more}"
    )
    return Step("wind", f"Wind above {above} m/s", working, before + more)


def _exact(value: float) -> Fraction:
    # The decimal or ratio that a float stands for: binary noise must not cost a whole shoe.
    return Fraction(float(value)).limit_denominator(10**9)


def _text(value: Fraction) -> str:
    return f"{float(value):.12g}"


def _check_fit(group: Group, shoes: Shoes) -> None:
    if shoes.wagons > group.wagons:
        raise SecuringError(
            "wagons",
            f"{shoes.wagons} wagons stand on shoes, but the group has only {group.wagons}; "
            f"write {group.wagons} or fewer",
        )
    wheels = 2 * group.axles * shoes.wagons
    if shoes.count > wheels:
        raise SecuringError(
            "count",
            f"{shoes.count} shoes need a wheel each, but the wagons on shoes have only {wheels}; "
            f"write {wheels} or fewer, or put more wagons on shoes",
        )


def _check_site(fall: float, wind_speed: float) -> None:
    if not abs(fall) < 1:
        raise SecuringError("fall", f"a drop per length lies between -1 and 1, unlike {fall:g}")
    _check_number("wind_speed", wind_speed, may_be_zero=True)


def _check_fields(record: Group | Shoes, may_be_zero: tuple[str, ...] = ()) -> None:
    for field in fields(record):
        value = getattr(record, field.name)
        _check_number(field.name, value, field.type is int, field.name in may_be_zero)


def _check_number(name: str, value: float, whole: bool = False, may_be_zero: bool = False) -> None:
    # Far beyond any railway, and narrow enough that no product overflows or vanishes.
    if value > 1e12 or (0 < value < 1e-12 and not may_be_zero):
        raise SecuringError(name, f"{value:g} is not a possible value in SI units")
    try:
        (checks.not_negative if may_be_zero else checks.positive)(name, value)
        if whole:
            checks.whole(name, value, least=0)
    except ValueError as error:
        raise SecuringError(name, str(error).removeprefix(f"{name} ")) from None
