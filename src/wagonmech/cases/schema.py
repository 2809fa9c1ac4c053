"""Every key of a case and every column of its tables. None may change its meaning, ever."""

from typing import Annotated, Any

from pydantic import Field

from wagonmech.cases import limits
from wagonmech.cases import unit_list as units
from wagonmech.cases.records import Record
from wagonmech.cases.values import Flag, Measure, Number, Source, Text, Word
from wagonmech.constants import ROTATING_MASS_PER_AXLE

FORMAT = 1

_COUNT = Number("1", 1, limits.VEHICLES)
_AXLES = Number("4", 1, 64)
_NOTCH = Number("1", -1000, 1000)
_MASS = Measure(units.MASS, "80 t", 0.1, 1000)
_ROTATING_MASS = Measure(units.MASS, "420 kg", 0, 50_000)
_VEHICLE_LENGTH = Measure(units.LENGTH, "14 m", 1, 500)
_RESISTANCE = Measure(units.RESISTANCE, "1.5 N/kN", 0, 500)
_FALL = Measure(units.FALL, "2 permille", -500, 500)
_SPEED = Measure(units.SPEED, "1.5 m/s", 0, 100)
_VELOCITY = Measure(units.SPEED, "1.5 m/s", -100, 100)
_SLACK = Measure(units.LENGTH, "65 mm", 0, 2000)
_TIME = Measure(units.TIME, "10 s", 0, limits.DURATION)
_FORCE = Measure(units.FORCE, "200 kN", 0, 100_000)
_FAR = limits.TRACK_LENGTH

TableSource = Annotated[Any, Source()]


class ProfileRow(Record):
    name: Annotated[str, Text()] = ""
    length: Annotated[float, Measure(units.LENGTH, "40 m", 0.001, _FAR)]
    fall: Annotated[float, _FALL]
    vertical_radius: Annotated[float, Measure(units.LENGTH, "350 m", 0, _FAR)] = 0.0
    curve_radius: Annotated[float, Measure(units.LENGTH, "200 m", 0, _FAR)] = 0.0
    switches: Annotated[int, Number("1", 0, 1000)] = 0
    turn: Annotated[float, Measure(units.ANGLE, "5 deg", 0, 3600)] = 0.0
    retarder: Annotated[float | None, Measure(units.ENERGY_HEIGHT, "1.2 m", 0, 100)] = None
    exit_speed: Annotated[float | None, _SPEED] = None
    max_entry_speed: Annotated[float | None, _SPEED] = None


class ConsistRow(Record):
    name: Annotated[str, Text()] = ""
    count: Annotated[int, _COUNT] = 1
    mass: Annotated[float, _MASS]
    length: Annotated[float, _VEHICLE_LENGTH]
    axles: Annotated[int, _AXLES] = 4
    rotating_mass: Annotated[float, _ROTATING_MASS] = ROTATING_MASS_PER_AXLE
    speed: Annotated[float | None, _VELOCITY] = None
    slack: Annotated[float | None, _SLACK] = None
    resistance: Annotated[str, Text()] = "wagon"
    block: Annotated[
        str, Word({"composite": "композиционные композиционная", "cast-iron": "чугунные чугунная"})
    ] = "composite"
    block_force: Annotated[float, Measure(units.FORCE, "42.5 kN", 0, 1000)] = 0.0
    shoes: Annotated[int, Number("1", 0, 128)] = 0
    traction_delay: Annotated[float | None, _TIME] = None


class GearRow(Record):
    deflection: Annotated[float, Measure(units.LENGTH, "90 mm", 0, 2000)]
    loading: Annotated[float, _FORCE]
    unloading: Annotated[float, _FORCE]


class BuildUpRow(Record):
    time: Annotated[float, _TIME]
    share: Annotated[float, Measure(units.SHARE, "50 %", 0, 100)]


class EffortRow(Record):
    notch: Annotated[int, _NOTCH]
    speed: Annotated[float, _SPEED]
    force: Annotated[float, Measure(units.FORCE, "200 kN", -10_000, 10_000)]


class ScheduleRow(Record):
    time: Annotated[float, _TIME]
    notch: Annotated[int, _NOTCH]


class Cut(Record):
    wagons: Annotated[int, _COUNT] = 1
    mass: Annotated[float, _MASS]
    axles: Annotated[int, _AXLES] = 4
    rotating_mass: Annotated[float, _ROTATING_MASS] = ROTATING_MASS_PER_AXLE
    resistance: Annotated[float, _RESISTANCE]
    drag_area: Annotated[float, Measure(units.AREA, "12 m^2", 0, 100_000)] = 0.0
    length: Annotated[float, _VEHICLE_LENGTH] = 0.0


class Air(Record):
    temperature: Annotated[float, Measure(units.TEMPERATURE, "15 degC", -100, 100)] = 288.15
    pressure: Annotated[float, Measure(units.PRESSURE, "100 kPa", 10, 200)] = 101_325.0
    wind_speed: Annotated[float, _SPEED] = 0.0
    wind_from: Annotated[float, Measure(units.ANGLE, "20 deg", -360, 360)] = 0.0


class RollCase(Record):
    profile: TableSource
    speed: Annotated[float, _SPEED]
    max_coupling_speed: Annotated[float | None, _SPEED] = None
    cut: Cut
    air: Air = Air.model_construct()


class StandingCut(Cut):
    resistance: Annotated[float, _RESISTANCE] = 0.0


class LaidShoes(Record):
    count: Annotated[int, Number("5", 1, 10_000)]
    wagons: Annotated[int, _COUNT]
    height: Annotated[float, Measure(units.LENGTH, "100 mm", 1, 1000)]
    friction: Annotated[float, Number("0.17", 0.001, 1, whole=False)]
    wheel_radius: Annotated[float, Measure(units.LENGTH, "0.475 m", 0.05, 2)]


class SecureCase(Record):
    fall: Annotated[float, _FALL]
    oily_rails: Annotated[bool, Flag()] = False
    wind_speed: Annotated[float, _SPEED] = 0.0
    under_light_wagons: Annotated[bool, Flag()] = False
    cut: StandingCut
    shoes: LaidShoes


class Coupler(Record):
    stiffness: Annotated[float, Measure(units.STIFFNESS, "100 MN/m", 0.001, 100_000)]
    slack: Annotated[float, _SLACK] = 0.0
    damping: Annotated[float, Measure(units.DAMPING, "500 kN*s/m", 0, 1_000_000)] = 0.0
    gear: TableSource = None


class Brake(Record):
    at: Annotated[float, _TIME]
    wave_speed: Annotated[float, Measure(units.SPEED, "250 m/s", 1, 1e9)]
    fill_time: Annotated[float | None, _TIME] = None
    build_up: TableSource = None


class SlidingShoes(Record):
    friction: Annotated[float, Number("0.17", 0, 1, whole=False)] = 0.17


class Traction(Record):
    effort: TableSource
    schedule: TableSource
    lag: Annotated[float, _TIME] = 0.0


class Resistance(Record):
    a: Annotated[float, Measure(units.FORCE, "750 N", 0, 1_000_000)] = 0.0
    b: Annotated[float, Measure(units.DAMPING, "15 N*s/m", 0, 1_000_000)] = 0.0
    c: Annotated[float, Measure(units.DRAG, "1.5 N*s^2/m^2", 0, 10_000)] = 0.0


class TrainCase(Record):
    consist: TableSource
    profile: TableSource
    position: Annotated[float, Measure(units.LENGTH, "1000 m", -_FAR, _FAR)]
    speed: Annotated[float, _VELOCITY] = 0.0
    start: Annotated[str, Word({"stretched": "", "bunched": "", "neutral": ""})] = "neutral"
    duration: Annotated[float, Measure(units.TIME, "60 s", 0.001, limits.DURATION)]
    distance: Annotated[float | None, Measure(units.LENGTH, "2000 m", 0.001, _FAR)] = None
    curve_constant: Annotated[float, Measure(units.LENGTH, "700 m", 0, 10_000)] = 700.0
    step: Annotated[float | None, Measure(units.TIME, "1 ms", 0.0001, 10_000)] = None
    sampling_rate: Annotated[float | None, Measure(units.RATE, "10 Hz", 0.001, 100_000)] = None
    coupler: Coupler | None = None
    brake: Brake | None = None
    shoes: SlidingShoes = SlidingShoes.model_construct()
    traction: Traction | None = None
    resistance: dict[str, Resistance] = Field(default_factory=dict)


KINDS: dict[str, type[Record]] = {"roll": RollCase, "secure": SecureCase, "train": TrainCase}
TABLES: dict[str, type[Record]] = {
    "profile": ProfileRow,
    "consist": ConsistRow,
    "gear": GearRow,
    "build_up": BuildUpRow,
    "effort": EffortRow,
    "schedule": ScheduleRow,
}
