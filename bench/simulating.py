"""How many days are played in a second."""

from measuring import Measure, measure_once
from rounds import NOISE, fleet_plan
from workbench import EXAMPLES, Workbench, of_release, peer, run, show, solve_fixed, times_as_fast


def mean_cost(measure: Measure) -> float:
    output = measure.output
    return float(output["results"][0]["cost"]["mean"] if "results" in output else output["cost"])


def days(bench: Workbench) -> None:
    scenario = bench.round(13)
    plan = bench.saved(measure_once(solve_fixed(scenario)).output, "plan.json")
    many, few = 20_000_000, 50_000
    dp, released, fixed, numpy, simpy = bench.in_turns(
        run(scenario, many, "dp"), of_release(run(scenario, many, "dp")), run(scenario, many, "fixed"),
        peer("numpy_tour", scenario, plan, many), peer("simpy_tour", scenario, plan, few))
    show("dp, 13 stops", f"{many / dp.seconds:,.0f} days a second: {times_as_fast(dp, released)}, "
         f"{many / dp.seconds / (few / simpy.seconds):.0f} times SimPy's {few / simpy.seconds:,.0f}")
    show("fixed, 13 stops", f"{many / fixed.seconds:,.0f} days a second: {times_as_fast(fixed, numpy, 'NumPy')}; "
         f"mean {mean_cost(fixed):.2f} against {mean_cost(numpy):.2f}")
    on_simgrid = bench.median([*run(scenario, few, "dp"), "--engine=simgrid"])
    show("dp, 13 stops, simgrid", f"{few / on_simgrid.seconds:,.0f} days a second")


def hindsight(bench: Workbench) -> None:
    for scenario in (bench.round(13), EXAMPLES / "manhattan.yaml"):
        command = run(scenario, 10_000, "hindsight")
        ours, theirs = bench.in_turns(command, of_release(command))
        show(f"hindsight, {scenario.stem}",
             f"{ours}: {times_as_fast(ours, theirs)}; mean {mean_cost(ours):.9g} against {mean_cost(theirs):.9g}")


def docks(bench: Workbench) -> None:
    for stops, vehicles, hubs, count in ((200, 15, 2, 10_000), (1000, 60, 8, 2000)):
        plan = fleet_plan(stops, vehicles, 1, hubs)
        plan["traffic"] = {"noisy": {"noise": NOISE}}
        for stop in plan["stops"]:
            stop.pop("min_stopover", None)
        fleet = bench.saved(plan, "fleet.json")
        ours, simpy = bench.in_turns([*run(fleet, count, "fixed:schedule=planned"), "--threads=1"],
                                     peer("simpy_fleet", fleet, count))
        show(f"{vehicles} vehicles with docks, one thread", f"{count / ours.seconds:,.0f} days a second: "
             f"{times_as_fast(ours, simpy, 'SimPy')}; mean {mean_cost(ours):.0f} against {mean_cost(simpy):.0f}")
