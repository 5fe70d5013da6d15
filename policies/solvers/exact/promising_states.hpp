#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "policies/solvers/exact/deadline_bound.hpp"
#include "policies/solvers/exact/latest_departures.hpp"

// Which states an optimal tour can pass through, by a forward labelling algorithm with dominance (Desrochers and
// Soumis, 1988) and pruning by lower bounds.
// Invariant: no label of a state dominates another, and every tour within the limit is bounded from below by a label
// that is kept.

namespace tourloop {

/// The states that a tour from the round's start can pass through without costing more than a limit, as far as lower
/// bounds can tell, found by extending labels forwards. No state of such a tour is missing, unless a beam is set.
class PromisingStates {
 public:
  struct State {
    StopSet open = 0;
    int at = 0;
    std::uint32_t first_label = 0;
    std::uint32_t labels = 0;
    double bound = 0;
  };
  struct Layer {
    std::vector<State> states;  ///< Ascending by `open`.
    std::vector<Label> labels;

    [[nodiscard]] std::span<const Label> labels_of(const State& state) const {
      return std::span(labels).subspan(state.first_label, state.labels);
    }
    [[nodiscard]] std::span<const State> with_open(StopSet open) const;
  };
  struct Limits {
    double cost = never;
    std::size_t beam = 0;  ///< If not 0, each layer keeps only so many states, those of lowest bound.
    const LatestDepartures* latest = nullptr;  ///< Of the round; it sharpens the bounds.
    bool all_threads = false;
    /// Called between layers with the share of them that is done.
    std::function<void(double)> on_progress = {};
  };

  PromisingStates(const Round& round, const RestBound& bound, const Limits& limits);

  /// By the number of stops visited.
  [[nodiscard]] const std::vector<Layer>& layers() const { return layers_; }
  [[nodiscard]] std::size_t label_count() const;
  /// Whether the beam left out a state that was within the limit.
  [[nodiscard]] bool has_dropped_any() const { return has_dropped_any_; }

 private:
  /// One thread's.
  struct Scratch {
    std::vector<Label> front;
    DeadlineBound::Rests rests;
    std::optional<PartialOrder> served;
  };

  [[nodiscard]] Layer next_layer(const Layer& layer) const;
  /// The stops of `open` that may come next.
  StopSet allowed_of(StopSet open, std::optional<PartialOrder>& served) const;
  void extend(const Layer& layer, std::span<const State> node, Scratch& scratch, Layer& next) const;

  const Round& round_;
  const RestBound& bound_;
  DeadlineBound deadlines_;
  const Limits& limits_;
  std::vector<Layer> layers_;
  bool has_dropped_any_ = false;
};

}  // namespace tourloop
