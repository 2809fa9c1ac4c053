"""What a run met, as warnings. Each gives the time and the place, which is that of the front."""

from collections.abc import Sequence

from wagonmech.cases.profiles import Profile
from wagonmech.cases.report import numbered
from wagonmech.train import Event, Scenario
from wagonmech.train.vehicles import KMH


def warnings(
    events: Sequence[Event], scenario: Scenario, names: Sequence[str], profile: Profile
) -> list[str]:
    """Speed limits come last, as only they can be so many that the list is cut short."""
    wording = _Wording(scenario, names, profile)
    faults = [event for event in events if event.kind not in ("moves", "stops")]
    return [wording.of(event) for event in sorted(faults, key=lambda e: e.kind == "too fast")]


def _speed(speed: float) -> str:
    return f"{abs(speed):.2f} m/s ({abs(speed) * KMH:.1f} km/h)"


class _Wording:
    def __init__(self, scenario: Scenario, names: Sequence[str], profile: Profile) -> None:
        self._scenario, self._names, self._profile = scenario, names, profile

    def of(self, event: Event) -> str:
        vehicle = numbered("vehicle", event.vehicle, self._names[event.vehicle])
        match event.kind:
            case "starts off" | "leaves":
                fault = self._off_profile(event)
            case "rolls back":
                fault = self._rolls_back(event)
            case "too fast":
                fault = f"{vehicle} {self._too_fast(event)}"
            case "above effort table" | "below effort table":
                fault = f"{vehicle} {self._beyond_table(event)}"
            case "locks" | "spins":
                fault = f"{vehicle} {self._beyond_adhesion(event)}"
            case _:
                fault = (
                    f"{vehicle} pulls against the brakes, in notch {event.details['notch']:.0f}; "
                    "applying them does not cut the traction, so the schedule must"
                )
        return f"at {event.time:z.1f} s, with the front at {self._place(event.position)}, {fault}"

    def _place(self, position: float) -> str:
        return f"{self._profile.chainage(position):z.1f} m"

    def _off_profile(self, event: Event) -> str:
        length = sum(section.length for section in self._profile.sections)
        end, row, place = (
            ("end", "last", length) if event.details["end"] > 0 else ("start", "first", 0)
        )
        edge = f"its {end} at {self._place(place)}"
        if event.kind == "leaves":
            fault = f"leaves the profile past {edge}"
        else:
            fault = f"starts off the profile, {event.details['overhang']:.3f} m past {edge}"
        return (
            f"the train {fault}; the {row} section is taken to go on, "
            "so lengthen the profile or check the position"
        )

    def _rolls_back(self, event: Event) -> str:
        facts = event.details
        rest = f"came to rest at {facts['since']:.1f} s" if facts["since"] else "started"
        return (
            f"the train is rolling back from {self._place(facts['from'])}, where it {rest}; "
            f"it rolls back {facts['greatest']:.1f} m"
        )

    def _too_fast(self, event: Event) -> str:
        index = int(event.details["section"])
        section = numbered("section", index, self._profile.sections[index].name)
        return (
            f"passes the speed_limit of {_speed(event.details['limit'])} that begins with "
            f"{section}; the train reaches {_speed(event.details['greatest'])} under that limit"
        )

    def _beyond_table(self, event: Event) -> str:
        assert self._scenario.traction
        notch = int(event.details["notch"])
        curve = self._scenario.traction.effort[notch]
        bound, row = ("ends", -1) if event.kind == "above effort table" else ("begins", 0)
        return (
            f"runs beyond the effort table at {_speed(event.speed)}: notch {notch} {bound} at "
            f"{_speed(curve.x[row])}, and its force of {curve.y[row] / 1000:g} kN is taken "
            "to hold; add rows"
        )

    def _beyond_adhesion(self, event: Event) -> str:
        cause, fate = ("braking", "lock") if event.kind == "locks" else ("pulling", "spin")
        count = int(event.details["vehicles"])
        who = "it asks" if count == 1 else f"{count} vehicles ask"
        return (
            f"asks more of its wheels in {cause} than an adhesion of {self._scenario.adhesion:g} "
            f"gives, and they would {fate}; {who} for up to {event.details['greatest']:.3f} of "
            "the weight, and the results assume that the rail gives it"
        )
