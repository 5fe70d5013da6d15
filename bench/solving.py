"""How quickly the dynamic programmes are solved, and what their default corridors cost."""

import statistics
from pathlib import Path

from measuring import Command, Measure, measure_once, seconds_together
from rounds import FITTED, NOISE, delivery_round, fleet_plan, hourly_matrices, with_fractions
from workbench import TEXTBOOK, Workbench, of_release, run, show, times_as_fast


def predicted(measure: Measure) -> float:
    return float(measure.output["results"][0]["predicted_cost"])


def against_release(bench: Workbench, policy: str, name: str, scenario: Path) -> None:
    command = run(scenario, 1000, policy)
    ours, theirs = bench.in_turns(command, of_release(command))
    show(f"{policy}, {name}",
         f"{ours}: {times_as_fast(ours, theirs)}; value {predicted(ours):.5g} against {predicted(theirs):.5g}")


def dp(bench: Workbench) -> None:
    for stops in (17, 19):
        against_release(bench, "dp:window=all", f"{stops} stops", bench.round(stops))
        fractional = bench.saved(with_fractions(delivery_round(stops, stops + 1), 1), "fractions.json")
        against_release(bench, "dp:window=all", f"{stops} stops with fractions", fractional)


def sdp(bench: Workbench) -> None:
    for stops in (15, 17):
        against_release(bench, "sdp", f"{stops} stops", bench.round(stops))
    scenario = delivery_round(14, 15)
    scenario["traffic"] = {"hourly": {"noise": NOISE, "travel_by_time": hourly_matrices(scenario, 1)}}
    against_release(bench, "sdp", "14 stops, hourly matrices", bench.saved(scenario, "hourly.json"))


def textbook(bench: Workbench) -> None:
    for policy, stops in (("dp", 17), ("sdp", 15)):
        ours, theirs = bench.in_turns(run(bench.round(stops), 1000, policy), [TEXTBOOK, policy, bench.round(stops)])
        show(f"{policy}, {stops} stops", f"{ours}: {times_as_fast(ours, theirs, 'the textbook')}; "
             f"value {predicted(ours):.5g} against {theirs.output['cost']:.5g}")


def threads(bench: Workbench) -> None:
    for work, command in (("solving dp", run(bench.round(17), 1000, "dp")),
                          ("solving sdp", run(bench.round(17), 1000, "sdp")),
                          ("simulating dp", run(bench.round(13), 10_000_000, "dp"))):
        alone: Command = [*command, "--threads=1"]
        turns = [(seconds_together(alone, 1), seconds_together([*command, "--threads=2"], 1),
                  seconds_together(alone, 2)) for _ in range(bench.runs)]
        one, two, pair = (statistics.median(times) for times in zip(*turns))
        show(f"a second thread, {work}", f"{one / two:.2f} times; a second process gains {2 * one / pair:.2f}")


def corridors(bench: Workbench) -> None:
    """The default, with its pruning or its corridor, against every order, on the same days."""
    scenarios = {f"13 stops, seed {seed}": delivery_round(13, seed, slack) | {"traffic": {"fitted": FITTED}}
                 for seed, slack in ((1, 0.8), (2, 1.0), (3, 1.2))} | {"3 vehicles of 16 stops": fleet_plan(48, 3, 2)}
    for name, scenario in scenarios.items():
        policies = ("dp", "dp:window=all", "sdp", "sdp:window=all")
        results = measure_once(run(bench.saved(scenario, "corridor.json"), 40_000, *policies)).output["results"]
        show(name, "; ".join(
            f"{ours['policy']} costs {ours['cost']['mean'] / every['cost']['mean'] - 1:+.2%}"
            for ours, every in zip(results[::2], results[1::2])))
