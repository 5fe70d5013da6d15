#include "policies/solvers/exact/optimal_plan.hpp"

#include <cassert>
#include <optional>

#include "policies/solvers/exact/leg_step.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/exact/promising_states.hpp"
#include "policies/solvers/exact/stop_step.hpp"
#include "policies/solvers/exact/tour_ends.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// The exact recursion over the promising states that lie on a tour within the limit.
class SparseRecursion {
 public:
  SparseRecursion(const Round& round, const Rounding& rounding, const PromisingStates& states, double limit)
      : round_(round),
        rounding_(rounding),
        limit_(limit),
        most_onward_(limit + round.duration_cost * round.useful_leeway()),
        legs_(round, rounding),
        stops_(rounding),
        layers_(round.size() + 1) {
    add_arrival(layers_.back(), 0, 0, home_curve(round, round.time), never);
    for (int visited = round.size(); visited > 0; --visited) solve_layer(visited, states.layers()[visited]);
  }

  /// Follows the best decisions from the start; empty if no tour is within the limit.
  std::optional<Plan> plan() {
    if (layers_.front().arrivals.empty()) return std::nullopt;
    StopSet open = layers_.front().arrivals.front().open;
    const LowerEnvelope* leaving = &legs_.best_of(0, onward_from(0, open));
    PlannedDay day(round_, best_start(round_, rounding_, leaving->curve()));
    for (int visited = 1; visited <= round_.size(); ++visited) {
      const int next = onward_[owner_at(*leaving, rounding_, day.time())].stop;
      const StopTerms& stop = round_.stops[next];
      open &= ~(StopSet{1} << next);
      leaving = &legs_.best_of(next, onward_from(visited, open));
      aims_.clear();
      stops_.on_arrival(leaving->curve(), stop, aims_);
      day.visit(next, best_stopover(aims_, 0, stop, day.arrival_at(next)));
    }
    Plan plan = day.finish();
    assert(round_.rules->allows(plan.order));
    return plan;
  }

 private:
  /// The cost from arriving at `stop`, for a vehicle that had `open` left when it set out for it.
  struct Arrival {
    StopSet open = 0;
    int stop = 0;
    std::size_t first_piece = 0;
    std::size_t pieces = 0;
  };
  struct ArrivalLayer {
    std::vector<Arrival> arrivals;  ///< Ascending by `open`, then `stop`.
    OwnedCurve pieces;
  };

  void solve_layer(int visited, const PromisingStates::Layer& promising) {
    const std::vector<Arrival>& later = layers_[visited].arrivals;
    ArrivalLayer& earlier = layers_[visited - 1];
    for (std::size_t i = 0; i < later.size(); i += onward_.size()) {
      const StopSet open = later[i].open;
      onward_from(visited, open);
      for (const PromisingStates::State& state : promising.with_open(open)) {
        const Curve leaving = legs_.best_of(state.at, onward_).curve();
        const auto within_limit = [&](const Label& label) { return least_total(label, leaving) <= limit_; };
        if (std::ranges::none_of(promising.labels_of(state), within_limit)) continue;
        aims_.clear();
        add_arrival(earlier, open | StopSet{1} << state.at, state.at,
                    stops_.on_arrival(leaving, round_.stops[state.at], aims_), most_onward_);
      }
    }
    std::ranges::sort(earlier.arrivals, {}, [](const Arrival& a) { return std::uint64_t{a.open} << 8U | a.stop; });
  }

  /// Keeps a curve that never falls only until it is past `most`: what follows is never chosen.
  void add_arrival(ArrivalLayer& layer, StopSet open, int stop, Curve curve, double most) const {
    const std::size_t first = layer.pieces.size();
    for (const Piece& piece : curve.first(curve.size() - 1)) {
      layer.pieces.push_back(piece);
      if (piece.value > most && round_.later_is_never_cheaper()) break;
    }
    layer.pieces.push_back(curve_end);
    layer.arrivals.push_back({open, stop, first, layer.pieces.size() - first});
  }

  std::span<const Onward> onward_from(int visited, StopSet open) {
    const ArrivalLayer& layer = layers_[visited];
    onward_.clear();
    for (const Arrival& arrival : std::ranges::equal_range(layer.arrivals, open, {}, &Arrival::open)) {
      onward_.push_back({arrival.stop, Curve(layer.pieces).subspan(arrival.first_piece, arrival.pieces)});
    }
    return onward_;
  }

  /// The least cost of a whole tour that begins as `label` does.
  [[nodiscard]] double least_total(const Label& label, Curve leaving) const {
    std::size_t piece = piece_at(leaving, label.earliest);
    double least = std::min(label.cost_by(label.earliest) + leaving[piece].at(label.earliest),
                            label.cost + value_at(leaving, label.unhurried));
    // Where later can be cheaper, a label also stands for the later ones that it displaced.
    const double last = round_.later_is_never_cheaper() ? label.unhurried : far_time;
    for (++piece; leaving[piece].from < last; ++piece) {
      const double time = leaving[piece].from;
      least = std::min(least, label.cost_by(time) + std::min(leaving[piece].value, leaving[piece - 1].at(time)));
    }
    return least;
  }

  const Round& round_;
  const Rounding& rounding_;
  double limit_;
  double most_onward_;  ///< The limit, and what a later start can take off.
  LegStep legs_;
  StopStep stops_;
  AimRules aims_;
  std::vector<Onward> onward_;
  std::vector<ArrivalLayer> layers_;
};

class PlanFinder {
 public:
  explicit PlanFinder(const Round& round) : round_(round), rounding_(round), bound_(round) {}

  std::optional<Plan> within(const PromisingStates::Limits& limits) { return within(limits, round_); }

  /// From the states that are promising for `later`, the same round with another start.
  std::optional<Plan> within(const PromisingStates::Limits& limits, const Round& later) {
    const PromisingStates states(later, bound_, limits);
    labels_ += states.label_count();
    beam_was_full_ = states.has_dropped_any();
    if (states.layers().back().states.empty()) return std::nullopt;
    return SparseRecursion(round_, rounding_, states, limits.cost).plan();
  }

  /// With no limit on the cost a beam holds a tour, unless all that it keeps are dead ends.
  Plan by_beam(std::size_t beam, const LatestDepartures* latest = nullptr) {
    std::optional<Plan> plan = within({.beam = beam, .latest = latest});
    return plan ? std::move(*plan) : plan_along(round_, round_.any_order());
  }

  /// The most that rounding can move a tour's cost.
  [[nodiscard]] double rounding_of(double cost) const {
    double weights = round_.travel_cost + round_.duration_cost + round_.total_weight();
    for (const StopTerms& stop : round_.stops) weights += stop.stopover_cost;
    double latest = std::abs(round_.time) + round_.useful_leeway();
    for (const StopTerms& stop : round_.stops) latest = std::max(latest, stop.ready);
    return 16 * rounding_.of_value(cost, weights, latest);
  }

  [[nodiscard]] std::size_t labels() const { return labels_; }
  [[nodiscard]] bool beam_was_full() const { return beam_was_full_; }

 private:
  const Round& round_;
  Rounding rounding_;
  RestBound bound_;
  std::size_t labels_ = 0;
  bool beam_was_full_ = false;
};

/// A wider beam finds a cheaper first plan, which pays as the states multiply.
std::size_t beam_for(int stops) {
  return std::size_t{4} << std::max(stops - tuning.exact.most_stops_for_narrowest_beam, 0) * 2 / 3;
}

/// `round`, which can be driven for nothing, starting as late as a beam still finds a way to.
Round delayed_for_free(Round round, std::size_t beam) {
  constexpr int halvings = 10;
  double free = round.time;
  double too_late = std::ranges::min(round.stops, {}, &StopTerms::due).due;
  for (int i = 0; i < halvings && too_late != never; ++i) {
    round.time = (free + too_late) / 2;
    (PlanFinder(round).by_beam(beam).cost == 0 ? free : too_late) = round.time;
  }
  round.time = free;
  return round;
}

}  // namespace

Plan optimal_plan(const Round& round, const Progress& progress) {
  PlanFinder finder(round);
  const Plan first = finder.by_beam(4 * beam_for(round.size()));
  const auto report = [&](double done) {
    if (progress) progress("trying every order", done);
  };
  const double limit = first.cost + finder.rounding_of(first.cost);
  // Of free plans the one with most slack wins, and it is still free after a delay that few others survive.
  const bool is_free =
      takes(Shortcut::delayed_free_plans) && first.cost == 0 && round.travel_cost == 0 && round.duration_cost == 0;
  const auto best = finder.within({.cost = limit, .all_threads = true, .on_progress = report},
                                  is_free ? delayed_for_free(round, beam_for(round.size())) : round);
  return best && best->cost <= limit ? *best : first;
}

Plan any_optimal_plan(const Round& round, std::size_t& labels) {
  PlanFinder finder(round);
  std::optional<LatestDepartures> table;
  if (takes(Shortcut::latest_departures) && LatestDepartures::suit(round)) table.emplace(round);
  const LatestDepartures* const latest = table ? &*table : nullptr;
  Plan best = finder.by_beam(table ? 1 : beam_for(round.size()), latest);
  // Each beam drops what can't beat the last, and one that was never full has tried every order.
  for (std::size_t beam = 4 * beam_for(round.size()); best.cost > 0; beam *= 8) {
    auto better = finder.within({.cost = best.cost * (1 - 1e-13), .beam = beam, .latest = latest});
    if (better && better->cost < best.cost) best = std::move(*better);
    if (!finder.beam_was_full()) break;
  }
  labels += finder.labels();
  return best;
}

}  // namespace tourloop
