"""The same train in plain NumPy, for SciPy's ``solve_ivp``.

It shares with the kernel only the scenario and an air brake's pressures, so each checks the other.
It is hundreds of times slower, and is the place to try a wholly new force law.

Example:
    A rubber buffer that stiffens with the cube of its deflection:

    >>> from wagonmech.track import Section
    >>> from wagonmech.train import Coupler, Scenario, Vehicle
    >>> wagons = [Vehicle(80e3, 14, rotating_mass=0, resistance="none", speed=v) for v in (0, 1)]
    >>> impact = Scenario(
    ...     consist=wagons, profile=[Section(100, 0)], position=50, coupler=Coupler(1), duration=1
    ... )
    >>> outcome = solve(impact, joint_force=lambda deflection, rate: 1e9 * deflection**3)
    >>> print(f"{outcome.max_compression / 1e6:.2f} MN")
    0.85 MN
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import make_interp_spline

from wagonmech import checks
from wagonmech.constants import GRAVITY, Floats
from wagonmech.track import grade_knots, resistance_steps
from wagonmech.train.air import pressures
from wagonmech.train.outcome import History, Outcome
from wagonmech.train.planning import plan
from wagonmech.train.scenario import Scenario
from wagonmech.train.vehicles import KMH

JointForce = Callable[[Floats, Floats], Floats]
"""From each joint's deflection, m, and its rate, m/s, to its force, N; tension is positive."""
ExtraForce = Callable[[float, Floats, Floats], Floats]
"""From the time and each vehicle's position and speed to one more force on it, N, forwards."""

SETTLING = 0.002
"""An adaptive solver cannot step along a switch. So friction takes this long, s, to remove the last
of a speed, and a gear's force to settle on the curve that clamps it. The kernel takes no time."""
_AIR_INTERVAL = 0.04  # s between the cylinder pressures that the brakes follow


class Equations:
    """The right-hand side: call it with a time and a state, as ``solve_ivp`` does.

    The state holds the first vehicle's run, the joints' deflections, the speeds, each gear's force
    over the stiffness, and each lagging effort over its vehicle's inertia: all of a like size.
    """

    def __init__(
        self,
        scenario: Scenario,
        joint_force: JointForce | None = None,
        extra_force: ExtraForce | None = None,
        settling: float = SETTLING,
    ) -> None:
        checks.positive("settling", settling)
        if scenario.contacts:
            raise ValueError("the reference solver has no shoe contacts: give it an extra_force")
        self.settling = settling
        self.scenario, self.joint_force, self.extra_force = scenario, joint_force, extra_force
        consist, profile, traction = scenario.consist, scenario.profile, scenario.traction
        self.count = len(consist)
        self.inertia, self.play = scenario.inertias, scenario.slacks / 2
        self.setback = scenario.setbacks
        self.weight = GRAVITY * np.array([each.mass for each in consist])
        self.knots, self.falls = grade_knots(profile)
        self.joins, curves = resistance_steps(profile, scenario.curve_constant)
        self.curves = curves if curves.any() else None
        self.a, self.b, self.c = np.array([each.resistance_terms for each in consist]).T
        self.a += scenario.shoe_forces
        self.pressing = np.array([each.block_force * each.axles for each in consist])
        self.cylinders: Callable[[float], Floats] | None = None
        if (brake := scenario.air_brake) and brake.distributor:
            air = pressures(brake, scenario.pipe_lengths, scenario.duration, _AIR_INTERVAL)
            shares = air.cylinder / brake.distributor.full_pressure(brake.pressure)
            self.cylinders = make_interp_spline(air.time, shares, k=1)
        self.blocks = np.array([each.block_law for each in consist]).T
        delays = {i: each.traction_delay for i, each in enumerate(consist) if traction}
        self.delays = {i: delay for i, delay in delays.items() if delay is not None}
        if traction and traction.by_position and any(self.delays.values()):
            raise ValueError("the reference solver drives by position only with no traction_delay")
        curves_of, kinds = scenario.joint_kinds
        self.gears = [
            (np.flatnonzero(np.equal(kinds, kind)), np.array(joint))
            for kind, joint in enumerate(curves_of)
            if joint and not joint_force
        ]
        gears = self.count - 1 if self.gears else 0
        self.memory = slice(2 * self.count, 2 * self.count + gears)
        lagging = len(self.delays) if traction and traction.lag else 0
        self.start = np.concatenate(
            ([0.0], scenario.start_deflections, scenario.start_speeds, np.zeros(gears + lagging))
        )

    def __call__(self, time: float, state: Floats) -> Floats:
        count, settling, change = self.count, self.settling, np.empty_like(state)
        positions, speeds = self.positions(state), state[count : 2 * count]
        rates, pace = speeds[:-1] - speeds[1:], np.abs(speeds)
        change[0], change[1:count] = speeds[0], rates
        forces = self.joint_forces(state)
        if self.gears:
            memory = state[self.memory]
            soon = self._clamped(memory + settling * rates, state[1:count] + settling * rates)
            change[self.memory] = (soon - memory) / settling

        push = self.weight * np.interp(positions, self.knots, self.falls)
        push[:-1] -= forces
        push[1:] += forces
        grip = self.a + pace * (self.b + pace * self.c)
        if self.curves is not None:
            grip += self.weight * self.curves[np.searchsorted(self.joins, positions)]
        if (share := self._brake_shares(time)) is not None:
            (at_rest, fade, scale), kmh = self.blocks, KMH * pace
            grip += share * self.pressing * at_rest * (kmh + scale) / (fade * kmh + scale)
        if traction := self.scenario.traction:
            clock = self.scenario.position + state[0] if traction.by_position else time
            for slot, (i, delay) in enumerate(self.delays.items(), start=self.memory.stop):
                begun = [notch for at, notch in traction.schedule if at + delay <= clock]
                table = traction.effort[begun[-1]] if begun else None
                effort = float(np.interp(pace[i], table.x, table.y)) if table else 0.0
                if traction.lag:
                    change[slot] = (effort / self.inertia[i] - state[slot]) / traction.lag
                    effort = state[slot] * self.inertia[i]
                push[i] += max(effort, 0.0)
                grip[i] += max(-effort, 0.0)
        if self.extra_force:
            push += self.extra_force(time, positions, speeds)
        friction = np.minimum(np.maximum(push + self.inertia * speeds / settling, -grip), grip)
        change[count : 2 * count] = (push - friction) / self.inertia
        return change

    def positions(self, state: Floats) -> Floats:
        """Each vehicle's centre on the profile, m."""
        front = self.scenario.position + 2 * state[0]  # the sum below takes the run off once
        return front - self.setback - state[: self.count].cumsum()

    def joint_forces(self, state: Floats) -> Floats:
        """Each joint's force, N."""
        count, coupler = self.count, self.scenario.coupler
        deflections, speeds = state[1:count], state[count : 2 * count]
        if self.joint_force:
            return self.joint_force(deflections, speeds[:-1] - speeds[1:])
        if not self.gears:
            in_slack = np.minimum(np.maximum(deflections, -self.play), self.play)
            forces = coupler.stiffness * (deflections - in_slack)
        else:
            forces = coupler.stiffness * self._clamped(state[self.memory], deflections)
        if not coupler.damping:
            return forces
        forces += coupler.damping * (speeds[:-1] - speeds[1:])
        touching = (np.abs(deflections) > self.play) & (forces * deflections > 0)
        return np.where(touching | (self.play == 0), forces, 0.0)

    def _brake_shares(self, time: float) -> Floats | None:
        """Each vehicle's share of its full block force."""
        if brake := self.scenario.brake:
            since = time - brake.at - self.setback / brake.wave_speed
            return np.interp(since, brake.build_up.x, brake.build_up.y, left=0.0)
        return self.cylinders(time) if self.cylinders else None

    def _clamped(self, elastic: Floats, deflections: Floats) -> Floats:
        """A force over the stiffness, held between the gear's curves at these deflections."""
        stiffness, side = self.scenario.coupler.stiffness, np.sign(deflections)
        travel = np.maximum(np.abs(deflections) - self.play, 0.0)
        least, most = travel.copy(), travel.copy()  # a joint with no gear is a spring
        for joints, (stroke, loading, unloading) in self.gears:
            own = travel[joints]
            solid = np.maximum(own - stroke[-1], 0.0)
            least[joints] = np.interp(own, stroke, unloading) / stiffness + solid
            most[joints] = np.interp(own, stroke, loading) / stiffness + solid
        return side * np.minimum(np.minimum(np.maximum(side * elastic, least), most), travel)


def solve(
    scenario: Scenario,
    *,
    joint_force: JointForce | None = None,
    extra_force: ExtraForce | None = None,
    sample_interval: float | None = None,
    settling: float = SETTLING,
    **options: Any,
) -> Outcome:
    """Run a train with ``solve_ivp``. Peaks are taken over its steps and the history's rows.

    Args:
        joint_force: Replaces the coupler's whole law, slack included.
        extra_force: Acts on the vehicles beside the scenario's forces.
        sample_interval: Keep a history with a row this often, s.
        settling: See ``SETTLING``. A shorter one is closer to the kernel's law, and slower.
        options: For ``solve_ivp``. By default it takes RK45, with rtol and atol both 1e-7.
    """
    plan(scenario, sample_interval=sample_interval)  # refuses a history that is too large
    equations = Equations(scenario, joint_force, extra_force, settling)
    count = len(scenario.consist)
    if (distance := scenario.distance) is not None:

        def arrived(time: float, state: Floats) -> float:
            return abs(state[0]) - distance

        arrived.terminal = True  # type: ignore[attr-defined]
        options["events"] = arrived
    options = {"rtol": 1e-7, "atol": 1e-7, "dense_output": bool(sample_interval), **options}
    solution = solve_ivp(equations, (0, scenario.duration), equations.start, **options)
    if not solution.success:
        raise ValueError(f"solve_ivp failed at {solution.t[-1]:g} s: {solution.message}")
    states, end, history = solution.y.T, float(solution.t[-1]), None
    forces = np.array([equations.joint_forces(state) for state in states])
    if sample_interval:
        time = np.append(np.arange(0, end * (1 - 1e-9), sample_interval), end)
        rows = solution.sol(time).T
        history = History(
            time=time,
            position=np.array([equations.positions(row) for row in rows]),
            speed=rows[:, count : 2 * count],
            force=np.array([equations.joint_forces(row) for row in rows]),
            deflection=rows[:, 1:count],
        )
        forces = np.concatenate((forces, history.force))
    speeds = states[-1, count : 2 * count].copy()
    return Outcome(
        time=end,
        distance=float(states[-1, 0]),
        max_speed=float(np.abs(states[:, count]).max()),
        end_speed=float(np.average(speeds, weights=equations.inertia)),
        tension=forces.max(axis=0, initial=0.0),
        compression=np.abs(forces.min(axis=0, initial=0.0)),
        positions=equations.positions(states[-1]),
        speeds=speeds,
        history=history,
    )
