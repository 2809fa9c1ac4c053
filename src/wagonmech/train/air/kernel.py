"""The compiled step of the air: the flow along the pipe, then each valve and distributor.

Each vehicle's stretch of pipe has one pressure, and each hose one flow, half a step later. The air
keeps its temperature, so an amount of it is counted as pressure times volume, in Pa m³, and
whatever leaves one place is added to another. Pressures are absolute here. There is no fast-math
and no function but the square root: every processor rounds alike.
"""

import math
from typing import Any

import numpy as np
from numba import njit

from wagonmech.constants import Floats
from wagonmech.train.air.equipment import ATMOSPHERE, GAS_RT
from wagonmech.train.air.state import (
    APPLY,
    CHOKED_FLOW,
    CHOKED_RATIO,
    EMERGENCY,
    EMERGENCY_LAG,
    EMERGENCY_TIME,
    JUMP_OPENING,
    LAP,
    RELEASE,
)

Air = Any  # one record of state.AIR

_NOZZLE = CHOKED_FLOW * math.sqrt(GAS_RT)  # m/s: times area and pressure, a choked flow
_SETTLED = 0.01  # Pa; a smaller difference moves no air

entry = njit(cache=True, nogil=True, error_model="numpy")
part = njit(error_model="numpy", forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


@entry
def advance(record: Any, valves: Any, schedule: Floats, rows: Floats, first: int) -> None:
    """Write the pressures now in the first row, and take a step for each row after it."""
    a = record[0]
    _write(a, rows, first)
    for row in range(first + 1, rows.shape[1]):
        _flow_along_pipe(a)
        for k in range(len(valves)):
            _drive(a, valves[k], schedule)
        if a.distributors:
            for i in range(a.count):
                _distribute(a, i)
        a.steps += 1
        _write(a, rows, row)


@part
def _write(a: Air, rows: Floats, row: int) -> None:
    for i in range(a.count):
        rows[0, row, i] = a.pipe[i] - ATMOSPHERE
        rows[1, row, i] = _larger(a.cylinder[i] - ATMOSPHERE, 0.0)
        rows[2, row, i] = a.reservoir[i] - ATMOSPHERE


@part
def _flow_along_pipe(a: Air) -> None:
    """Friction divides the flow, and so can slow it but never reverse it."""
    laminar, turbulent, step, lag = a.laminar, a.turbulent, a.step, a.step / EMERGENCY_LAG
    for j in range(a.count - 1):
        ahead, behind, flow = a.pipe[j], a.pipe[j + 1], a.flow[j + 1]
        mean = (ahead + behind) / 2
        free = flow + a.drive[j] * (ahead - behind)
        # Left to decay for ever, the flow would reach the slow subnormal numbers.
        free = free if abs(free) > 1e-30 else 0.0
        a.flow[j + 1] = free * mean / (mean + laminar + turbulent * abs(flow))
    for i in range(a.count):
        a.before[i] = a.pipe[i]
        a.chamber[i] += lag * (a.pipe[i] - a.chamber[i])
        a.pipe[i] += step * (a.flow[i] - a.flow[i + 1]) * a.per_volume[i]


@part
def _drive(a: Air, valve: Any, schedule: Floats) -> None:
    """Obey each command for the share of this step in which it holds."""
    now = a.steps * a.step - valve.delay
    end = now + a.step
    while schedule[valve.row + 1, 0] < end:
        change = max(schedule[valve.row + 1, 0], now)
        _obey(a, valve, schedule[valve.row, 1], change - now)
        now = change
        valve.row += 1
    _obey(a, valve, schedule[valve.row, 1], end - now)


@part
def _obey(a: Air, valve: Any, wanted: float, span: float) -> None:
    """Bring the valve's own stretch towards the wanted pressure. A zero is an emergency."""
    i = valve.vehicle
    if wanted == 0:
        valve.target = ATMOSPHERE
        _vent(a, i, a.dump_area * span, ATMOSPHERE)
        return
    valve.target = max(wanted, valve.target - a.service_rate * span)
    if a.pipe[i] > valve.target:
        share = min((a.pipe[i] - valve.target) / a.valve_band, 1.0)
        _vent(a, i, share * a.valve_area * span, valve.target)
    elif valve.feeds:
        # While its target is still falling, it does not undo the distributors' own venting.
        short = max(wanted - a.pipe[i], 0.0)
        opening = min(short / a.valve_band, 1.0) * a.valve_area * span
        fed = min(opening * _nozzle(a.supply, a.pipe[i]), short / a.per_volume[i])
        a.pipe[i] += fed * a.per_volume[i]
        a.fed += fed


@part
def _distribute(a: Air, i: int) -> None:
    """Change the distributor's state if its pressures say so, and move the air of that state."""
    state, pipe = a.state[i], a.pipe[i]
    # What the pipe is compared with: the reservoir, or a chamber that keeps the charged pressure.
    reference = a.charged if a.graduated else a.reservoir[i]
    fall = reference - a.chamber[i]
    span = a.step
    if state != EMERGENCY and a.chamber[i] - pipe > a.emergency_fall:
        state, a.to_vent[i] = EMERGENCY, 0.0
        a.shuts[i] = a.steps * a.step + EMERGENCY_TIME
        span *= _share_since(a, i, a.chamber[i] - pipe - a.emergency_fall)
    elif state == RELEASE and reference - pipe > a.sensitivity:
        state = APPLY
        a.floor[i] = max(reference - a.local_venting, ATMOSPHERE)
        a.to_vent[i] = a.local_venting / a.per_volume[i]
        span *= _share_since(a, i, reference - pipe - a.sensitivity)
    elif state == EMERGENCY:
        state = LAP if a.steps * a.step > a.shuts[i] else EMERGENCY
    elif state != RELEASE and min(pipe, a.chamber[i]) > reference + a.releasing:
        state, a.to_vent[i] = RELEASE, 0.0

    if state == RELEASE:
        _empty_cylinder(a, i, ATMOSPHERE)
        _charge(a, i)
    elif state == EMERGENCY:
        _vent(a, i, a.emergency_area * span, ATMOSPHERE)
        _fill_cylinder(a, i, span, math.inf)
    else:
        if a.to_vent[i] > 0:
            _vent_locally(a, i, span)
        wanted = fall * a.reservoir_volume
        if a.graduated:
            demand = a.resting + wanted * a.per_cylinder
            wanted = (demand - a.cylinder[i]) / a.per_cylinder
            _empty_cylinder(a, i, max(demand, ATMOSPHERE))
            if pipe > a.reservoir[i]:
                _charge(a, i)
        state = APPLY if _fill_cylinder(a, i, span, wanted) else LAP
    a.state[i] = state


@part
def _share_since(a: Air, i: int, excess: float) -> float:
    """The share of the step since the falling pipe passed a threshold, now this far behind."""
    fallen = a.before[i] - a.pipe[i]
    return excess / fallen if fallen > excess else 1.0


@part
def _vent_locally(a: Air, i: int, span: float) -> None:
    """Until the stretch has fallen by the local venting, or has lost the air that this takes."""
    opening = min(a.venting_area * span, a.to_vent[i] / (_NOZZLE * a.pipe[i]))
    a.to_vent[i] -= _vent(a, i, opening, a.floor[i])
    if a.pipe[i] < a.floor[i] + _SETTLED or a.to_vent[i] * a.per_volume[i] < _SETTLED:
        a.to_vent[i] = 0.0


@part
def _vent(a: Air, i: int, opening: float, floor: float) -> float:
    """Let air out of the pipe, down to the floor at most. An opening is area times time."""
    if a.pipe[i] < floor + _SETTLED:
        return 0.0
    lost = min(opening * _nozzle(a.pipe[i], ATMOSPHERE), (a.pipe[i] - floor) / a.per_volume[i])
    a.pipe[i] -= lost * a.per_volume[i]
    a.vented += lost
    return lost


@part
def _charge(a: Air, i: int) -> None:
    """The groove lets air pass either way, so a very slow fall does not apply the brake."""
    pipe, reservoir = a.pipe[i], a.reservoir[i]
    if abs(pipe - reservoir) > _SETTLED:
        level = abs(pipe - reservoir) / (a.per_volume[i] + a.per_reservoir)
        flow = _nozzle(max(pipe, reservoir), min(pipe, reservoir))
        moved = math.copysign(min(a.charging_area * a.step * flow, level), pipe - reservoir)
        a.pipe[i] -= moved * a.per_volume[i]
        a.reservoir[i] += moved * a.per_reservoir


@part
def _fill_cylinder(a: Air, i: int, span: float, wanted: float) -> bool:
    """Pass at most the wanted air from the reservoir, and say whether any passed."""
    reservoir, cylinder = a.reservoir[i], a.cylinder[i]
    room = min((a.limit - cylinder) * a.cylinder_volume, (reservoir - cylinder) * a.pair_volume)
    most = min(wanted, room)
    if most * a.per_cylinder < _SETTLED:
        return False
    moved = a.filling_area * span * _nozzle(reservoir, max(cylinder, ATMOSPHERE))
    if cylinder < a.jump:
        quick = min(JUMP_OPENING * moved, (a.jump - cylinder) * a.cylinder_volume)
        moved += quick * (1 - 1 / JUMP_OPENING)
    moved = min(moved, most)
    a.reservoir[i] -= moved * a.per_reservoir
    a.cylinder[i] += moved * a.per_cylinder
    return True


@part
def _empty_cylinder(a: Air, i: int, floor: float) -> None:
    """Down to the floor. At the atmosphere's pressure a spring pushes a released piston home."""
    cylinder = after = a.cylinder[i]
    if cylinder > floor + _SETTLED:
        lost = a.filling_area * a.step * _nozzle(cylinder, ATMOSPHERE)
        after = max(cylinder - lost * a.per_cylinder, floor)
    elif a.state[i] == RELEASE:
        after = min(a.resting, cylinder)
    if after < cylinder:
        a.vented += (cylinder - after) * a.cylinder_volume
        a.cylinder[i] = after


@part
def _nozzle(upstream: float, downstream: float) -> float:
    """The flow through unit area: choked, or falling to zero along a quarter of an ellipse."""
    excess = _larger(downstream - CHOKED_RATIO * upstream, 0.0) * (1 / (1 - CHOKED_RATIO))
    return _NOZZLE * float(np.sqrt(_larger(upstream * upstream - excess * excess, 0.0)))


@part
def _larger(a: float, b: float) -> float:
    return a if a > b else b  # unlike max, one vector instruction
