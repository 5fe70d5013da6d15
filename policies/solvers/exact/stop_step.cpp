#include "policies/solvers/exact/stop_step.hpp"

namespace tourloop {

StopStep::StopStep(const Rounding& rounding, double earliest)
    : rounding_(rounding),
      earliest_(earliest),
      envelope_(rounding, TieRule::lowest_owner),
      late_(rounding),
      cut_(rounding),
      waited_(rounding) {}

Curve StopStep::on_arrival(Curve leaving, const StopTerms& stop, AimRules& rules) {
  const Curve served = stop.stay_counts() ? with_best_stopover(with_tardiness(leaving, stop, late_), stop, rules)
                                          : with_tardiness(with_best_stopover(leaving, stop, rules), stop, late_);
  return with_waiting(served, stop.ready, waited_);
}

Curve StopStep::with_best_stopover(Curve completed, const StopTerms& stop, AimRules& rules) {
  if (stop.can_be_cut()) {
    find_aims(completed, stop.stopover_cost);
  } else {
    aims_.assign(1, far_time);
  }
  if (aims_.size() == 1) {
    rules.begin(aims_.front());
    return aiming_at(aims_.front(), completed, stop);
  }

  // Earlier aims have lower owners, so of equally cheap stopovers the shortest wins.
  envelope_.begin({aiming_at(aims_.front(), completed, stop)}, 0);
  for (std::size_t i = 1; i < aims_.size(); ++i) {
    envelope_.add({aiming_at(aims_[i], completed, stop)}, static_cast<int>(i));
  }
  const Curve best = envelope_.curve();
  const std::size_t first = piece_at(best, earliest_);
  rules.begin(aims_[first == 0 ? 0 : envelope_.owners()[first]]);
  cut_.begin(best.front().value);
  for (std::size_t i = 1; i + 1 < best.size(); ++i) {
    cut_.add(best[i]);
    if (i <= first) continue;
    // At the switching time itself both aims cost the same, and the earlier one stays.
    rules.switch_at(best[i].from + rounding_.of_time(best[i].from), aims_[envelope_.owners()[i]]);
  }
  return cut_.finish();
}

void StopStep::find_aims(Curve completed, double price) {
  aims_.clear();
  bool later_pays = price > 0;
  if (!later_pays) aims_.push_back(-far_time);
  for (std::size_t i = 1; i + 1 < completed.size(); ++i) {
    const Piece& before = completed[i - 1];
    const Piece& piece = completed[i];
    const double jump = piece.value - before.at(piece.from);
    if (std::abs(jump) > 16 * rounding_.of_value(piece.value, std::abs(before.slope) + price, piece.from)) {
      if (later_pays && jump > 0) aims_.push_back(piece.from - 2 * rounding_.of_time(piece.from));
      later_pays = jump < 0;
    }
    const bool pays_here = piece.slope < price && !Rounding::same_slope(price, piece.slope);
    if (later_pays && !pays_here) aims_.push_back(piece.from);
    later_pays = pays_here;
  }
  if (later_pays) aims_.push_back(far_time);
  if (aims_.front() > earliest_) return;
  aims_.erase(aims_.begin() + 1, std::ranges::upper_bound(aims_, earliest_));
  aims_.front() = -far_time;
}

Curve StopStep::aiming_at(double aim, Curve completed, const StopTerms& stop) {
  const double full_cut_cost = stop.cost_of_cut(stop.min_stopover);
  cut_.begin(completed.front().value + (aim <= -far_time ? full_cut_cost : 0));
  std::size_t i = 1;
  for (; i + 1 < completed.size() && completed[i].from <= aim; ++i) {
    cut_.add({completed[i].from - stop.stopover, completed[i].value, completed[i].slope});
  }
  if (std::abs(aim) < far_time) {
    const double at_aim = completed[i - 1].at(aim);
    cut_.add({aim - stop.stopover, at_aim, stop.stopover_cost});
    cut_.add({aim - stop.min_stopover, at_aim + full_cut_cost, completed[i - 1].slope});
  }
  for (; i + 1 < completed.size(); ++i) {
    cut_.add({completed[i].from - stop.min_stopover, completed[i].value + full_cut_cost, completed[i].slope});
  }
  return cut_.finish();
}

}  // namespace tourloop
