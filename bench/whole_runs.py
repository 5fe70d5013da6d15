"""The runs that people make: every default policy, under every traffic."""

from pathlib import Path

from measuring import Command, Measure
from rounds import NOISE, delivery_round, fleet_plan, hourly_matrices, with_pick_ups
from workbench import EXAMPLES, PROGRAM, Workbench, of_release, run, show, times_as_fast


def plain_run(bench: Workbench, scenario: Path, has_docks: bool = False) -> None:
    """The release's predictions ignore queues, so at docks the simulated means are compared."""
    def costs(measure: Measure) -> dict[tuple[str, str], float]:
        return {(row["policy"], row["traffic"]): row["cost"]["mean"] if has_docks else row["predicted_cost"]
                for row in measure.output["results"]}

    command: Command = [PROGRAM, "run", scenario, "--json"]
    ours, theirs = bench.in_turns(command, of_release(command))
    then = costs(theirs)
    change, policy = max((cost / then[key] - 1, key[0]) for key, cost in costs(ours).items() if then.get(key))
    show(f"run {scenario.stem}", f"{ours}: {times_as_fast(ours, theirs)}; at worst, {policy} costs {change:+.2%}")


def plain_runs(bench: Workbench) -> None:
    for name in ("town-12", "manhattan", "parcels-100"):
        plain_run(bench, EXAMPLES / f"{name}.yaml")
    plain_run(bench, bench.round(99))


def stress_tests(bench: Workbench) -> None:
    docked = bench.saved(fleet_plan(200, 15, 1, 2), "docks-200.json")
    for scenario in [*sorted(EXAMPLES.glob("*.yaml")), docked]:
        stress, plain = bench.in_turns([PROGRAM, "stress", scenario, "--json"], [PROGRAM, "run", scenario, "--json"])
        show(f"stress {scenario.stem}", f"{stress}: {stress.seconds / plain.seconds:.2f} times as long as a plain run")


def busy_round(bench: Workbench) -> None:
    plain_run(bench, bench.cases / "speed/busy-19.yaml")


def fleets(bench: Workbench) -> None:
    for stops, vehicles in ((200, 15), (1000, 60)):
        plain_run(bench, bench.saved(fleet_plan(stops, vehicles, 1), f"fleet-{stops}.json"))


def docked_fleets(bench: Workbench) -> None:
    for stops, vehicles, hubs in ((200, 15, 2), (1000, 60, 8)):
        plain_run(bench, bench.saved(fleet_plan(stops, vehicles, 1, hubs), f"docks-{stops}.json"), has_docks=True)


def long_rounds(bench: Workbench) -> None:
    for stops in (200, 1000):
        show(f"run, {stops} stops", str(bench.median(run(bench.round(stops), 10_000))))


def working_day(bench: Workbench) -> None:
    free = delivery_round(16, 17)
    files = [bench.saved(free, "free.yaml"), bench.saved(with_pick_ups(free), "pairs.yaml")]
    for policy in ("dp", "sdp"):
        without, paired = bench.in_turns(*(run(file, 1000, policy) for file in files))
        show(f"{policy}, 16 stops in pairs", f"{paired}: {times_as_fast(paired, without, 'the round without after')}")
    large = delivery_round(200, 201)
    hourly = {"travel_by_time": hourly_matrices(large, 1)}
    for name, traffic in (("alone", hourly), ("with noise", hourly | {"noise": NOISE, "stopover_noise": NOISE})):
        file = bench.saved(large | {"traffic": {"hourly": traffic}}, "hourly.yaml")
        show(f"run, 200 stops, 24 matrices {name}", str(bench.median(run(file, 10_000))))
