"""How often a run is sure of a wrong winner on hard windows, and how often it doubts an ordinary round."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from awkward_rounds import hard
from rounds import EVERY_KIND, delivery_round, saved, with_odd_terms

Runner = Callable[..., Any]  # Takes a file, policies, days and a seed, and gives the run's JSON.

DEFAULT_POLICIES = ["fixed", "robust", "dp", "sdp", "edd"]
WITHOUT_OPTIMUM = [policy for policy in DEFAULT_POLICIES if policy != "sdp"]
USUAL_DAYS = 10_000
DAYS_FOR_TRUTH = 20_000_000
SEEDS_A_ROUND = 4
TOO_DEAR = 1.05
ALLOWED_SHARE = 0.05


def wrong_winners(run: Runner, runs: int, folder: Path) -> dict[str, int]:
    """The runs that call a policy best although a long run, on other days, finds it over 5% dearer than a rival."""
    @cache
    def true_means(file: Path) -> dict[str, float]:
        summary = run(file, DEFAULT_POLICIES, DAYS_FOR_TRUTH, seed=runs + 1)
        return {row["policy"]: row["cost"]["mean"] for row in summary["results"]}

    def is_wrong(seed: int, policies: list[str]) -> bool:
        file = saved(hard(seed // SEEDS_A_ROUND), folder / f"hard-windows-{seed // SEEDS_A_ROUND}.yaml")
        best = run(file, policies, USUAL_DAYS, seed=seed)["verdicts"][0]["best"]
        return best is not None and true_means(file)[best] > TOO_DEAR * min(true_means(file)[p] for p in policies)

    return {f"a wrong winner on hard windows, {name}": sum(is_wrong(seed, policies) for seed in range(runs))
            for name, policies in (("with sdp", DEFAULT_POLICIES), ("without sdp", WITHOUT_OPTIMUM))}


def ordinary_round(seed: int) -> dict[str, Any]:
    kind = list(EVERY_KIND)[seed % len(EVERY_KIND)]
    scenario = delivery_round(4 + seed % 7, seed, slack=(0.8, 1.0, 1.2)[seed % 3])
    scenario["traffic"] = {kind: EVERY_KIND[kind]}
    return with_odd_terms(scenario, seed) if seed % 5 < 2 else scenario


def needless_doubts(run: Runner, runs: int, folder: Path) -> dict[str, int]:
    def is_doubted(seed: int) -> bool:
        file = saved(ordinary_round(seed), folder / "ordinary.yaml")
        return bool(run(file, DEFAULT_POLICIES, USUAL_DAYS, seed=seed)["verdicts"][0].get("doubts"))

    return {"a doubt on an ordinary round": sum(map(is_doubted, range(runs)))}


def check_doubts(run: Runner, runs: int, folder: Path) -> bool:
    counts = wrong_winners(run, runs, folder) | needless_doubts(run, runs, folder)
    for what, count in counts.items():
        print(f"{what}: {count} of {runs} runs", flush=True)
    return all(count <= ALLOWED_SHARE * runs for count in counts.values())
