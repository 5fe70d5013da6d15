"""What each shortcut of the solvers gains: the same work with it and without, in processor time on one thread.

Run it with `bench/run --only shortcuts --only search-shortcuts`. Each shortcut steps aside where what it assumes
doesn't hold. One that gains under about 15% on every row is not kept. These are the speed-ups last measured.

They change no answer:
    useful_states       3.6 on 17 stops, and 3.0 with fractions
    leg_screening       1.07 on those 17, and 1.17 on 16 with odd terms
    lockstep_table      9.3 on a million days of dp
    known_queues        2.0 on three policies of a fleet that loads at docks
    deadline_bound      2.0 for hindsight on manhattan, and 0.94 to 1.0 on three other rounds
    latest_departures   2.9 on 9 stops and 7.0 on 13, but 1.0 on manhattan
    delayed_free_plans  2.4 on 18 stops

They can change an answer, and cost under 0.01% here:
    narrowed_days       9.6 on 13 stops
    time_ranges         18 on 40 stops, where the search found a cheaper base order with it; a poor one can't be mended
                        as far with it
    grid_screening      1.5 on 15 stops
    coarse_to_fine      14 on 13 stops
    trinomial_pruning   2.9 on busy-19
    agreeing_restarts   1.4 on 13 stops
    stand_in_plans      1.9 on 100 stops with docks

A search has a set number of steps, so its shortcuts show in the cost. Without each, the plan of fixed costs:
    ruin_and_recreate   0.7% more on five rounds of 50 to 120 stops, and 1.7% more with odd terms (5.8% at worst)
    edge_assembly       0.7% more on the public instances with loose due dates (1.7% at worst), and from 4.3% less
                        to 1.2% more on those ten generated rounds
    averaged_hours      11% and 17% more on 150 and 200 stops
"""

import resource
import statistics
from pathlib import Path
from typing import Any

from measuring import Command, measure_once
from rounds import FITTED, delivery_round, fleet_plan, hourly_matrices, with_fractions, with_odd_terms
from searching import proved
from workbench import EXAMPLES, ROOT, Workbench, run, show

WITHOUT = ROOT / "build/release/bench/without_shortcut"


def seconds_and_result(shortcut: str, command: Command) -> tuple[float, dict[str, Any]]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = measure_once([WITHOUT, shortcut, *command[1:], "--threads=1"]).output
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output["results"][-1]


def compare(bench: Workbench, work: str, commands: list[Command], shortcuts: list[str]) -> None:
    """A search repeats exactly, so several rounds are each run once. A single command is run several times."""
    names = ["none", *shortcuts]
    turns = [[seconds_and_result(name, command) for name in names]
             for command in (commands if len(commands) > 1 else commands * bench.runs)]
    for number, shortcut in enumerate(shortcuts, 1):
        slower = statistics.median(turn[number][0] / turn[0][0] for turn in turns)
        costs = [[result["predicted_cost"] or result["cost"]["mean"] for _, result in turn] for turn in turns]
        dearer = [cost[number] / cost[0] - 1 if cost[0] > 0 else cost[number] for cost in costs]
        show(f"{shortcut}, {work}", f"without it {slower:.2f} times as long, and cost {statistics.mean(dearer):+.2%}, "
             f"from {min(dearer):+.2%} to {max(dearer):+.2%}")


def in_hours(scenario: dict[str, Any]) -> dict[str, Any]:
    return scenario | {"traffic": {"hourly": {"travel_by_time": hourly_matrices(scenario, 1)}}}


def recursions(bench: Workbench) -> None:
    def check(work: str, scenario: Path | dict[str, Any], policy: str, *shortcuts: str, days: int = 100) -> None:
        file = scenario if isinstance(scenario, Path) else bench.saved(scenario, "shortcut.json")
        compare(bench, work, [run(file, days, policy)], list(shortcuts))

    fitted = delivery_round(13, 2) | {"traffic": {"fitted": FITTED}}
    check("dp, 17 stops", bench.round(17), "dp", "useful_states", "leg_screening")
    check("dp, 17 stops with fractions", with_fractions(delivery_round(17, 18), 1), "dp", "useful_states")
    odd = with_odd_terms(with_fractions(delivery_round(16, 17), 1), 1)
    check("dp, 16 stops, odd terms", odd, "dp", "leg_screening")
    check("dp, 13 stops, rush hour", fitted, "dp:assume=fitted", "narrowed_days")
    check("dp, 40 stops, by the hour", in_hours(delivery_round(40, 41)), "dp:assume=hourly", "time_ranges")
    check("dp, a million days", bench.round(13), "dp", "lockstep_table", days=1_000_000)
    docked = bench.saved(fleet_plan(200, 15, 1, 2), "docked.json")
    compare(bench, "docks", [run(docked, 10_000, "fixed", "fixed:schedule=planned", "edd")], ["known_queues"])
    check("fixed, 19 stops", bench.round(19), "fixed", "deadline_bound")
    check("fixed, never late", delivery_round(18, 19, slack=1.6), "fixed", "delayed_free_plans")
    for scenario in (bench.round(9), bench.round(13), EXAMPLES / "manhattan.yaml"):
        check(f"hindsight, {scenario.stem}", scenario, "hindsight", "deadline_bound", "latest_departures", days=1500)
    check("robust, 13 stops, day factor", fitted, "robust", "agreeing_restarts")
    check("sdp, 15 stops", bench.round(15), "sdp", "grid_screening")
    check("sdp, 13 stops, day factor", fitted, "sdp", "coarse_to_fine")
    check("sdp, busy-19", bench.cases / "speed/busy-19.yaml", "sdp", "trinomial_pruning")
    check("robust, 100 stops with docks", fleet_plan(100, 8, 1, hubs=1), "robust", "stand_in_plans")


def searches(bench: Workbench) -> None:
    def check(work: str, scenarios: list[dict[str, Any]], policy: str, *shortcuts: str) -> None:
        files = [bench.saved(scenario, f"shortcut {number}.json") for number, scenario in enumerate(scenarios)]
        compare(bench, work, [run(file, 100, policy) for file in files], list(shortcuts))

    rounds = [delivery_round(stops, 2000 + stops, slack=0.9) for stops in (50, 60, 80, 100, 120)]
    odd = [with_odd_terms(scenario, 1) for scenario in rounds]
    check("fixed, 50 to 120 stops", rounds, "fixed", "edge_assembly", "ruin_and_recreate")
    check("fixed, odd terms", odd, "fixed", "edge_assembly", "ruin_and_recreate")
    public = [run(file, 100, "fixed") for file in proved(bench, "hard.csv")]
    compare(bench, "fixed, hard.csv", public, ["edge_assembly"])
    hourly = [in_hours(delivery_round(stops, 2000 + stops, slack=0.9)) for stops in (150, 200)]
    check("fixed, by the hour", hourly, "fixed:assume=hourly", "averaged_hours")
