#pragma once

#include <span>
#include <vector>

#include "policies/solvers/evaluation/positive_part.hpp"
#include "policies/solvers/routing/route_costing.hpp"

// One vehicle's frozen route on sample days. It keeps each day's time of leaving every stop, so a change is costed from
// its first position on, and the slopes of the cost from which an insertion is estimated in constant time.
// Invariant: after `recount`, the cost depends only on the order, the stopovers, the start and the days.

namespace tourloop {

class SampledRoute {
 public:
  /// A stop or the end, and the leg to it. The times are means over the days.
  struct Call {
    int place = 0;
    double stopover = 0;
    double arrival = 0;
    double departure = 0;
    double earliest = 0;     ///< The first day's departure; known only under speed windows.
    double cost = 0;         ///< So far, without any wage.
    double late_weight = 0;  ///< What a unit of delay costs here.
    double work = 0;         ///< Of the leg.
    double pace = 1;         ///< The time of a unit of work on the leg.
    /// A later arrival costs about `slope` a unit from here on, and past `slack` another `kink`.
    double slope = 0;
    double slack = 0;
    double kink = 0;

    [[nodiscard]] double cost_of_delay(double delay) const {
      return slope * delay + kink * positive_part(delay - slack);
    }
  };

  /// Empty. `costing` must outlive it.
  SampledRoute(RouteCosting& costing, int vehicle);

  [[nodiscard]] RouteCosting& costing() const { return *costing_; }
  [[nodiscard]] int vehicle() const { return vehicle_; }
  [[nodiscard]] const VehicleTerms& terms() const { return costing_->problem.vehicles()[vehicle_]; }
  [[nodiscard]] const Order& order() const { return order_; }
  [[nodiscard]] int size() const { return static_cast<int>(order_.size()); }
  [[nodiscard]] double start() const { return start_; }
  /// Position -1 is the depot, and `size` the end.
  [[nodiscard]] const Call& at(int position) const { return calls_[position + 1]; }
  [[nodiscard]] StopTerms terms_at(int position) const;
  /// Each day's time of leaving.
  [[nodiscard]] std::span<const float> row(int position) const {
    return {(position < first_own_row_ ? borrowed_rows_ : rows_.data()) + (position + 1) * days_, days_};
  }
  /// Null for a speed of 1.
  [[nodiscard]] const SpeedProfile* speed_into(int position) const;
  /// The stay over its mean, by day; null where that is certain.
  [[nodiscard]] const float* stays_at(int position) const;

  /// These three need a `recount` that went to the end.
  [[nodiscard]] double duration() const { return order_.empty() ? 0 : calls_.back().departure - at(-1).departure; }
  [[nodiscard]] double cost() const {
    return order_.empty() ? 0 : calls_.back().cost + costing_->problem.round().duration_cost * duration();
  }
  [[nodiscard]] double objective() const { return cost() + costing_->tie_wage * duration(); }
  [[nodiscard]] double wage() const { return costing_->problem.round().duration_cost + costing_->tie_wage; }
  /// Whether a later start can pay.
  [[nodiscard]] bool chooses_start() const;

  /// Makes it the empty route of `vehicle`.
  void clear(int vehicle);
  /// Takes `order`, with `stopovers` by place.
  void assign(const Order& order, std::span<const double> stopovers);
  void insert(int position, int stop, double stopover);
  void set_stopover(int position, double stopover);
  /// It is kept within the leeway.
  void set_start(double start);
  /// Steps the days through what has changed. Gives up, and returns false, once the cost has passed `limit`.
  bool recount(double limit = never);

  /// These two make this route and `kept` the same. This one then reads its rows there until it changes them, so
  /// nothing else may change `kept`. The one that is copied is counted.
  void save_to(SampledRoute& kept);
  void restore_from(const SampledRoute& kept);

  /// What inserting `stop` adds to the objective, by stepping the days through it and the next few stops, with the rest
  /// estimated. If that is `limit` or more, anything that is too.
  [[nodiscard]] double cost_of_inserting(int position, int stop, double stopover, double limit) const;

 private:
  class Steps;

  void copy_calls_of(const SampledRoute& other);
  void count_start();
  void find_slopes();

  RouteCosting* costing_;
  int vehicle_ = 0;
  std::size_t days_;
  double start_ = 0;
  Order order_;
  std::vector<Call> calls_;
  DayRow<float> rows_;
  const float* borrowed_rows_ = nullptr;
  int first_own_row_ = -1;  ///< A position.
  int first_changed_ = -1;
};

}  // namespace tourloop
