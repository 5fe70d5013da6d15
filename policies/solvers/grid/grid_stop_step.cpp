#include "policies/solvers/grid/grid_stop_step.hpp"

#include <algorithm>
#include <cmath>

#include "policies/solvers/exact/curve.hpp"

namespace tourloop {
namespace {

/// Sums of a few dozen floats agree to about this share.
constexpr float float_rounding = 1e-6F;

}  // namespace

void GridStopStep::begin_state(int place, PointRange range, double leaving_slope, double weight, int levels,
                               GridValue& arriving) {
  const Stop& stop = round_.stops[place];
  place_ = place;
  range_ = range;
  leaving_slope_ = static_cast<float>(leaving_slope * grid_.step());
  cut_points_ = (stop.stopover - stop.min_stopover) / grid_.step();
  if (std::abs(cut_points_ - std::round(cut_points_)) < 1e-6) cut_points_ = std::round(cut_points_);
  price_ = static_cast<float>(stop.stopover_cost * grid_.step());
  arriving.first = range.first;
  arriving.points = range.points + static_cast<int>(std::ceil(cut_points_));
  arriving.slope = static_cast<float>((leaving_slope + weight) * grid_.step());
  arriving_ = store_.add(place, static_cast<std::size_t>(arriving.points) * levels, arriving.costs);
}

void GridStopStep::on_arrival(const float* leaving, int level, const GridValue& arriving, AimRules& rules) {
  const std::span<float> costs = arriving_.subspan(static_cast<std::size_t>(level) * arriving.points, arriving.points);
  const bool at_completion = round_.due_at == DueAt::completion;
  if (cut_points_ == 0) {
    std::copy_n(leaving, range_.points, costs.begin());
    rules.begin(far_time);
  } else {
    completed_.assign(leaving, leaving + range_.points);
    while (completed_.size() < costs.size()) completed_.push_back(completed_.back() + leaving_slope_);
    if (at_completion) add_tardiness(completed_);
    find_aims();
    aim_at(aims_.front(), costs);
    rules.begin(aim_time(aims_.front()));
    if (aims_.size() > 1) choose_among_aims(costs, rules);
  }
  if (cut_points_ == 0 || !at_completion) add_tardiness(costs);

  const double ready = grid_.arrival_point(place_, round_.stops[place_].ready);
  const double points_before_ready =
      std::min<double>(std::ceil(ready - static_cast<double>(range_.first)), arriving.points);
  if (points_before_ready > 0) {
    std::fill_n(costs.begin(), static_cast<int>(points_before_ready), static_cast<float>(arriving.at(level, ready)));
  }
}

void GridStopStep::add_tardiness(std::span<float> costs) const {
  const Stop& stop = round_.stops[place_];
  const double due = round_.due_at == DueAt::completion ? grid_.leaving_point(place_, stop.due)
                                                        : grid_.arrival_point(place_, stop.due);
  const double first_late = std::round(due) + 1 - static_cast<double>(range_.first);
  const int points = static_cast<int>(costs.size());
  if (first_late >= points) return;
  const int first = static_cast<int>(std::max(first_late, 0.0));
  const auto slope = static_cast<float>(stop.weight * grid_.step());
  const auto late_at_first = static_cast<float>(first - first_late + 1);
  float* late = costs.data() + first;
  for (int i = 0; i < points - first; ++i) late[i] += slope * (late_at_first + static_cast<float>(i));
}

void GridStopStep::find_aims() {
  const int points = static_cast<int>(completed_.size());
  const float* costs = completed_.data();
  const float price = price_;
  const auto later_pays = [&](int i) { return costs[i + 1] * (1 + float_rounding) < costs[i] + price; };
  // Counting vectorises, and settles the usual case: later pays up to one point, and never again.
  int paying = 0;
  for (int i = 0; i < points - 1; ++i) paying += later_pays(i) ? 1 : 0;
  int paying_first = 0;
  for (int i = 0; i < paying; ++i) paying_first += later_pays(i) ? 1 : 0;
  aims_.clear();
  if (paying_first == paying) return aims_.push_back(paying);
  for (int i = 0; i < points; ++i) {
    if ((i == 0 || later_pays(i - 1)) && (i == points - 1 || !later_pays(i))) aims_.push_back(i);
  }
}

double GridStopStep::aim_time(int aim) const {
  if (aim == 0 && price_ == 0) return -far_time;
  const bool is_last = aim + 1 == static_cast<int>(completed_.size());
  const float own_slope = round_.due_at == DueAt::completion ? round_.stops[place_].weight * grid_.step() : 0;
  if (is_last && leaving_slope_ + own_slope < price_) return far_time;
  return grid_.leaving_time(place_, static_cast<double>(range_.first + aim));
}

void GridStopStep::aim_at(int aim, std::span<float> costs) const {
  const int points = static_cast<int>(costs.size());
  const int whole = static_cast<int>(cut_points_);
  const auto fraction = static_cast<float>(cut_points_ - whole);
  const auto full_price = static_cast<float>(price_ * cut_points_);
  const float* completed = completed_.data();
  std::copy_n(completed, aim + 1, costs.begin());
  const int fully_cut = std::min(aim + whole + 1, points);
  for (int i = aim + 1; i < fully_cut; ++i) costs[i] = completed[aim] + price_ * static_cast<float>(i - aim);
  float* out = costs.data();
  for (int i = fully_cut; i < points; ++i) {
    out[i] = completed[i - whole] + (completed[i - whole - 1] - completed[i - whole]) * fraction + full_price;
  }
}

void GridStopStep::choose_among_aims(std::span<float> costs, AimRules& rules) {
  other_.resize(costs.size());
  owners_.assign(costs.size(), aims_.front());
  for (const int aim : std::span(aims_).subspan(1)) {
    aim_at(aim, other_);
    for (std::size_t i = 0; i < costs.size(); ++i) {
      if (other_[i] * (1 + float_rounding) >= costs[i]) continue;
      costs[i] = other_[i];
      owners_[i] = aim;
    }
  }
  // The best completion never moves back as service begins later.
  int owner = aims_.front();
  for (std::size_t i = 1; i < costs.size(); ++i) {
    if (owners_[i] <= owner) continue;
    owner = owners_[i];
    rules.switch_at(grid_.arrival_time(place_, static_cast<double>(range_.first) + static_cast<double>(i) - 0.5),
                    aim_time(owner));
  }
}

}  // namespace tourloop
