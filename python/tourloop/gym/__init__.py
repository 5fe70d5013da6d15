"""Gymnasium environments that meet the days of `tourloop.run`. Importing this registers "tourloop/Round-v0".

    env = gymnasium.make("tourloop/Round-v0", scenario="round.yaml", traffic="rush")
    envs = gymnasium.make_vec("tourloop/Round-v0", num_envs=1024, scenario="round.yaml")
"""

try:
    import gymnasium
except ImportError as error:
    raise ImportError("tourloop.gym needs Gymnasium, which is optional: pip install gymnasium",
                      name="gymnasium") from error

from .single import RoundEnv
from .vector import RoundVectorEnv

__all__ = ["RoundEnv", "RoundVectorEnv"]

# Without wrappers, which would hide `action_masks`. The environment checks the order of calls itself.
gymnasium.register("tourloop/Round-v0", entry_point="tourloop.gym:RoundEnv",
                   vector_entry_point="tourloop.gym:RoundVectorEnv", order_enforce=False, disable_env_checker=True)
