"""Learns a dispatch rule with NumPy alone, and scores it against the optimum on days that it never trained on.

The rule gives each allowed stop a score that is linear in a few features. The cross-entropy method finds the weights.
"""

import gymnasium
import numpy as np
from numpy.typing import NDArray

import tourloop
import tourloop.gym  # noqa: F401  # Registers the environment.

Array = NDArray[np.float64]

TRAFFIC, TRAINING_SEED, TEST_SEED = "rush-hour", 1, 2
CANDIDATES, ELITE, DAYS, GENERATIONS, FEATURES = 48, 8, 32, 25, 5

scenario = tourloop.example("town-12")
places = len(scenario.stops)
due = np.array([stop.due for stop in scenario.stops])
weight = np.array([stop.weight for stop in scenario.stops])


def scores(weights: Array, time: Array, at: NDArray[np.intp]) -> Array:
    """For each of several vehicles, the score of each stop. The lowest is taken."""
    leg = scenario.travel[at]
    slack = due - time[:, None] - leg
    features = np.stack([leg, leg / weight, slack / 10, np.maximum(slack, 0) / 10, np.maximum(slack, 0) / weight / 10])
    return np.asarray(np.einsum("vf,fvs->vs", weights, features))


def train() -> Array:
    random = np.random.default_rng(0)
    envs = gymnasium.make_vec("tourloop/Round-v0", num_envs=DAYS, scenario=scenario, traffic=TRAFFIC)

    def mean_cost(weights: Array, first_day: int) -> float:
        seen, info = envs.reset(seed=TRAINING_SEED, options={"day": first_day})
        for _ in range(places - 1):
            score = scores(np.tile(weights, (DAYS, 1)), seen[:, 0], seen[:, 4:4 + places].argmax(axis=1))
            seen, _, _, _, info = envs.step(np.where(info["action_mask"], score, np.inf).argmin(axis=1))
        return float(info["cost"].mean())

    mean, spread = np.zeros(FEATURES), np.ones(FEATURES)
    for generation in range(GENERATIONS):
        candidates = random.normal(mean, spread, (CANDIDATES, FEATURES))
        costs = [mean_cost(weights, generation * DAYS) for weights in candidates]  # All meet the same days.
        elite = candidates[np.argsort(costs)[:ELITE]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.02
    return mean


class Learnt(tourloop.Policy):
    def __init__(self, weights: Array) -> None:
        self.weights = weights

    def next_stop(self, now: tourloop.Situation) -> int:
        score = scores(self.weights[None], np.array([now.time]), np.array([now.at]))[0]
        return min(now.allowed, key=lambda stop: score[stop])


if __name__ == "__main__":
    # The rule serves each stop in full, so nobody else may cut a stopover either.
    uncut = tourloop.load(scenario, {"stops.*.min_stopover": None})
    study = tourloop.run(uncut, ["edd", Learnt(train()), "sdp", "hindsight"], traffic=TRAFFIC, seed=TEST_SEED,
                         replications=1000, report=False)
    print("Mean cost on 1,000 new days, with its 95% interval:")
    for result in study.to_dict()["results"]:
        low, high = result["cost"]["ci95"]
        print(f"{result['policy']:<10} {result['cost']['mean']:7.1f}  ({low:.1f} to {high:.1f})")
