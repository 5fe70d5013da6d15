#pragma once

namespace tourloop {

/// What makes a solver quicker and can be left out. bench/shortcuts.py says what each gains.
enum class Shortcut {
  none,
  useful_states,
  leg_screening,
  narrowed_days,
  time_ranges,
  lockstep_table,
  known_queues,
  deadline_bound,
  latest_departures,
  delayed_free_plans,
  grid_screening,
  coarse_to_fine,
  stand_in_plans,
  trinomial_pruning,
  agreeing_restarts,
  edge_assembly,
  ruin_and_recreate,
  averaged_hours,
};

/// The one that is left out, so that the benchmark can measure it. It is set only before anything is solved.
inline Shortcut& shortcut_left_out() {
  static Shortcut left_out = Shortcut::none;
  return left_out;
}

inline bool takes(Shortcut shortcut) { return shortcut_left_out() != shortcut; }

}  // namespace tourloop
