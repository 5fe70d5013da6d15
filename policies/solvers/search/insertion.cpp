#include "policies/solvers/search/insertion.hpp"

#include <algorithm>

namespace tourloop {
namespace {

/// What a delay at the start of the rest of an order costs: the weight of the stops that are late, and past the least
/// slack that of one more. It is gathered from the end of the order.
class DelayCost {
 public:
  explicit DelayCost(double wage) : late_weight_(wage) {}

  void prepend(double wait, double lateness, double weight) {
    const bool is_late = lateness > 0;
    const double own_slack = is_late ? never : -lateness;
    late_weight_ += is_late ? weight : 0;
    free_ = (is_late ? 0 : free_) + wait;
    tightest_weight_ = own_slack < slack_ ? weight : tightest_weight_;
    slack_ = std::min(slack_, own_slack) + wait;
  }

  [[nodiscard]] double of(double delay) const {
    constexpr double for_those_behind = 1.5;
    return late_weight_ * std::max(delay - free_, 0.0) +
           for_those_behind * tightest_weight_ * std::max(delay - slack_, 0.0);
  }

 private:
  double late_weight_;
  double free_ = 0;  ///< The waiting before the first late stop.
  double slack_ = never;
  double tightest_weight_ = 0;
};

}  // namespace

Insertion::Insertion(const Round& round) : round_(round), gaps_(round.size() + 2) {
  const double price = round.cheapest_cut();
  const double lightest = round.lightest_weight();
  const double time_price = lightest == never ? 0 : std::min(price, lightest);
  cut_price_ = price == never ? 0 : time_price;
  // Where nothing is late yet a detour still counts, as it uses up the slack that later stops will need.
  constexpr double share_for_slack = 0.05;
  constexpr double tie_break = 1e-9;
  work_price_ = round.travel_cost + share_for_slack * time_price + tie_break;
  gaps_[0].hurried_start = gaps_[0].full_start = round.time;
}

void Insertion::begin_with(const Order& part) {
  stops_.assign(part.size() + 2, 0);
  std::ranges::copy(part, stops_.begin() + 1);
  time_gaps_from(0);
}

void Insertion::time_gaps_from(int first) {
  double hurried = gaps_[first].hurried_start;
  double full = gaps_[first].full_start;
  double lateness = gaps_[first].full_lateness_before;
  for (std::size_t i = first; i + 1 < stops_.size(); ++i) {
    const StopTerms& next = round_.stops[stops_[i + 1]];
    const double work = round_.work(stops_[i], stops_[i + 1]);
    const double begin = next.begin(hurried + work);
    const double full_end = full + (work + next.stopover);
    gaps_[i] = {.hurried_start = hurried,
                .full_start = full,
                .full_lateness_before = lateness,
                .work = work,
                .wait = begin - (hurried + work),
                .hurried_lateness = begin + next.min_stopover - next.due_on_leaving(next.min_stopover),
                .full_lateness = full_end - next.due_on_leaving(next.stopover)};
    hurried = begin + next.min_stopover;
    full = full_end;
    lateness = std::max(lateness, gaps_[i].full_lateness);
  }
}

void Insertion::insert(int stop, int barred) {
  const StopTerms own = round_.stops[stop];
  DelayCost delay_cost(round_.duration_cost);
  double full_lateness_after = -never;
  double least = never;
  int best = static_cast<int>(stops_.size()) - 2;
  for (int i = best; i >= 0; --i) {
    const Gap& gap = gaps_[i];
    delay_cost.prepend(gap.wait, gap.hurried_lateness, round_.stops[stops_[i + 1]].weight);
    full_lateness_after = std::max(full_lateness_after, gap.full_lateness);
    const double in = round_.work(stops_[i], stop);
    const double out = round_.work(stop, stops_[i + 1]);
    const double added = in + out - gap.work;
    const double left = own.begin(gap.hurried_start + in) + own.min_stopover;
    const double to_cut =
        std::max({gap.full_lateness_before, gap.full_start + in + own.stopover - own.due_on_leaving(own.stopover),
                  full_lateness_after + added + own.stopover});
    const double cost = work_price_ * added + own.cost_of_lateness(left - own.due_on_leaving(own.min_stopover)) +
                        delay_cost.of(left + out - (gap.hurried_start + gap.work)) + cut_price_ * to_cut;
    if (cost < least && i != barred) {
      least = cost;
      best = i;
    }
  }
  stops_.insert(stops_.begin() + best + 1, stop);
  time_gaps_from(best);
}

}  // namespace tourloop
