import copy
import warnings

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from support import Soonest, costs, small_round

import tourloop
import tourloop.gym

ROUND = tourloop.load(small_round(latest_start=30, seed=4))
PLACES = len(ROUND.stops)
DUE = np.array([stop.due for stop in ROUND.stops])


def make(**options):
    return gymnasium.make("tourloop/Round-v0", scenario=ROUND, **options)


def make_vec(count, **options):
    return gymnasium.make_vec("tourloop/Round-v0", num_envs=count, scenario=ROUND, **options)


def soonest(masks):
    return np.where(masks[..., :PLACES], DUE, np.inf).argmin(axis=-1)


def play(env, choose=lambda observation, mask: soonest(mask), **reset):
    observation, info = env.reset(**reset)
    total, over = 0, False
    while not over:
        assert observation in env.observation_space
        assert info["action_mask"].tolist() == env.action_masks().tolist()
        observation, reward, over, truncated, info = env.step(choose(observation, info["action_mask"]))
        assert not truncated and not info["replaced"]
        total += reward
    assert -total == pytest.approx(info["cost"], rel=1e-12)
    return info["cost"]


@pytest.mark.parametrize("stopovers", [False, True])
def test_it_passes_check_env_without_a_warning(stopovers):
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        check_env(make(stopovers=stopovers))
    assert [str(warning.message) for warning in heard] == []


def test_it_meets_the_days_of_run():
    expected = costs(tourloop.run(ROUND, Soonest, replications=50, seed=9, days=True), "Soonest")
    env = make(traffic="rush")
    assert [play(env, seed=9)] + [play(env) for _ in range(49)] == expected
    assert [play(env, seed=9, options={"day": 7}), play(env), play(env, options={"day": 3})] == [
        expected[7], expected[8], expected[3]]


def test_without_a_seed_a_named_day_is_the_scenarios_and_other_days_are_new():
    assert make().reset(options={"day": 7})[1]["seed"] == 4
    assert len({4, make().reset()[1]["seed"], make().reset()[1]["seed"]}) == 3


def test_an_agent_picks_stopovers_on_arrival_as_a_policy_does():
    class Hurried(Soonest):
        planned_start = 12

        def stopover(self, now):
            stop = self.scenario.stops[now.at]
            return stop.min_stopover if now.time > 40 else (stop.min_stopover + stop.stopover) / 2

    def choose(observation, mask):
        if observation[3]:
            assert mask.tolist() == [0] * PLACES + [1] * 3
            return PLACES + (0 if observation[0] > 40 else 1)
        return soonest(mask)

    env = make(stopovers=True, stopover_levels=3, planned_start=12)
    expected = costs(tourloop.run(ROUND, Hurried, replications=50, days=True), "Hurried")
    assert [play(env, choose, seed=4, options={"day": day}) for day in range(50)] == expected


def test_an_observation_shows_the_clock_the_road_and_the_stops():
    env = make(traffic="nominal")
    observation, info = env.reset()
    assert info["action_mask"].tolist() == [0, 1, 0, 1, 1]  # The Bakery comes after the Mill.
    observation, reward, *_ = env.step(3)
    # It arrives at 25, waits until 40, and stays for 12.
    assert observation.tolist() == [52, 25, 25, 0] + [0, 0, 0, 1, 0] + [0, 1, 1, 0, 1]
    assert reward == pytest.approx(-0.1 * 25 - 0.05 * 52)


def test_an_action_that_is_not_allowed_is_replaced_or_refused():
    env = make(stopovers=True)
    env.reset(seed=1)
    proper = [env.step(1), env.step(PLACES + 4)]
    env.reset(seed=1)
    for action, (observation, reward, *_) in zip([2, 3], proper):
        instead = env.step(action)
        assert (instead[0].tolist(), instead[1], instead[4]["replaced"]) == (observation.tolist(), reward, True)

    strict = make(if_not_allowed="raise")
    strict.reset(seed=1)
    with pytest.raises(tourloop.PolicyError, match='on day 0, at "Depot".*took action 2'):
        strict.step(2)
    assert strict.step(1)[0][4 + 1] == 1


@pytest.mark.parametrize("action", [-1, PLACES, 1.0, "1", 2**70])
def test_an_action_outside_the_space_is_an_error(action):
    env = make()
    env.reset()
    with pytest.raises(tourloop.InputError, match="an action must be .*from 0 to 4"):
        env.step(action)


def test_a_step_needs_a_day_that_is_under_way():
    env = make()
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(1)
    play(env)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(1)
    with pytest.raises(gymnasium.error.ResetNeeded):
        make_vec(2).step([1, 1])


@pytest.mark.parametrize("options, message", [
    ({"traffic": "rsh"}, 'did you mean "rush"'),
    ({"planned_start": 31}, "from 0 to latest_start, 30"),
    ({"stopovers": True, "stopover_levels": 1}, "stopover_levels"),
    ({"if_not_allowed": "ignore"}, "if_not_allowed"),
])
def test_bad_options_are_refused(options, message):
    with pytest.raises(tourloop.InputError, match=message):
        make(**options)


def test_a_misspelt_option_of_reset_is_refused():
    with pytest.raises(tourloop.InputError, match="no option 'days'"):
        make().reset(options={"days": 3})


def test_the_vector_environment_plays_each_day_of_a_run_once():
    envs = gymnasium.wrappers.vector.RecordEpisodeStatistics(make_vec(8))
    assert isinstance(envs.unwrapped, tourloop.gym.RoundVectorEnv)
    observations, info = envs.reset(seed=9)
    ended = []
    while len(ended) < 40:
        assert observations in envs.observation_space
        assert info["action_mask"].any(axis=1).all()
        observations, _, over, _, info = envs.step(soonest(envs.unwrapped.action_masks()))
        if over.any():
            assert -info["episode"]["r"][over] == pytest.approx(info["cost"][over])
            ended += zip(info["day"][over], info["cost"][over])
    assert ended == list(enumerate(costs(tourloop.run(ROUND, Soonest, replications=40, seed=9, days=True), "Soonest")))
    assert envs.reset()[1]["day"].tolist() == list(range(40, 48))


def test_a_vector_step_that_fails_changes_nothing():
    envs = make_vec(2)
    envs.reset(seed=1)
    for actions in ([1, 9], [1], [1.0, 1.0]):
        with pytest.raises(tourloop.InputError, match="action"):
            envs.step(actions)
    assert not envs.step([1, 1])[4]["replaced"].any()


def test_it_can_be_copied_and_sent_to_other_processes():
    assert play(copy.deepcopy(make()), seed=3) == play(make(), seed=3)
    envs = make_vec(2, vectorization_mode="async", vector_kwargs={"context": "spawn"})
    try:
        assert envs.reset(seed=3)[0][1].tolist() == make().reset(seed=4)[0].tolist()
    finally:
        envs.close()
