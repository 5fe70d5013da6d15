#include "policies/solvers/grid/grid_stop_step.hpp"

#include <algorithm>
#include <cmath>

#include "base/wide_vectors.hpp"
#include "policies/solvers/exact/curve.hpp"

namespace tourloop {
namespace {

/// Sums of a few dozen floats agree to about this share.
constexpr float float_rounding = 1e-6F;

}  // namespace

std::vector<GridStop> grid_stops(const Round& round, const TimeGrid& grid, std::vector<StayChoices> stays) {
  std::vector<GridStop> stops;
  for (int place = 0; place <= round.size(); ++place) {
    const StopTerms& stop = round.stops[place];
    double cut = stop.longest_cut() / grid.step();
    if (std::abs(cut - std::round(cut)) < 1e-6) cut = std::round(cut);
    const double due = stop.stay_counts() ? grid.leaving_point(place, stop.due) : grid.arrival_point(place, stop.due);
    stops.push_back(
        {.cut_points = cut,
         .more_points = static_cast<int>(std::max(std::ceil(cut), -static_cast<double>(stays[place].first_offset))),
         .price = static_cast<float>(stop.stopover_cost * grid.step()),
         .weight = static_cast<float>(stop.weight * grid.step()),
         .late_cost = static_cast<float>(stop.late_cost),
         .first_late = std::round(due) + 1,
         .ready = grid.arrival_point(place, stop.ready),
         .stays = std::move(stays[place])});
  }
  return stops;
}

void GridStopStep::begin_state(int place, PointRange range, double leaving_slope, double weight, int belief_states,
                               GridValue& arriving) {
  place_ = place;
  stop_ = &stops_[place];
  range_ = range;
  leaving_slope_ = static_cast<float>(leaving_slope * grid_.step());
  arriving.first = range.first;
  arriving.points = range.points + stop_->more_points;
  arriving.slope = static_cast<float>((leaving_slope + weight) * grid_.step());
  arriving_ = store_.add(place, static_cast<std::size_t>(arriving.points) * belief_states, arriving.costs);
}

void GridStopStep::on_arrival(const float* leaving, int belief_state, const GridValue& arriving, AimRules& rules) {
  const std::span<float> costs =
      arriving_.subspan(static_cast<std::size_t>(belief_state) * arriving.points, arriving.points);
  const bool at_completion = round_.stops[place_].stay_counts();
  const bool is_random = !stop_->stays.stays.empty();
  if (is_random) {
    find_completed(leaving, costs.size());
    const GridValue completed{arriving.first, arriving.points, at_completion ? arriving.slope : leaving_slope_,
                              borrowed(completed_.data())};
    stay_step_.choose(place_, stop_->stays, completed, costs, rules);
  } else if (stop_->cut_points == 0) {
    std::copy_n(leaving, range_.points, costs.begin());
    rules.begin(far_time);
  } else {
    find_completed(leaving, costs.size());
    find_aims();
    aim_at(aims_.front(), costs);
    rules.begin(aim_time(aims_.front()));
    if (aims_.size() > 1) choose_among_aims(costs, rules);
  }
  if ((stop_->cut_points == 0 && !is_random) || !at_completion) add_tardiness(costs);

  wait_until_ready(belief_state, arriving, costs);
  if (noise_is_smooth_ && stop_->late_cost > 0) average_over_jump(costs);
}

std::optional<double> GridStopStep::jump_point() const {
  const bool stay_counts = round_.stops[place_].stay_counts();
  if (stop_->late_cost == 0 || (stay_counts && !stop_->stays.stays.empty())) return std::nullopt;
  return stop_->first_late - 1 + (stay_counts ? stop_->cut_points : 0) - static_cast<double>(range_.first);
}

void GridStopStep::wait_until_ready(int belief_state, const GridValue& arriving, std::span<float> costs) const {
  const double until_ready = stop_->ready - static_cast<double>(range_.first);
  if (until_ready <= 0) return;
  double ready = stop_->ready;
  if (const auto jump = jump_point(); jump && std::floor(*jump) == std::floor(until_ready))
    ready = until_ready <= *jump + 1e-6 ? std::floor(ready) : std::ceil(ready);
  std::fill_n(costs.begin(), static_cast<int>(std::min<double>(std::ceil(until_ready), arriving.points)),
              static_cast<float>(arriving.at(belief_state, ready)));
}

/// A straight line between two points puts a jump halfway. This moves its area to where it belongs.
void GridStopStep::average_over_jump(std::span<float> costs) const {
  const double jump = jump_point().value_or(-1);
  if (jump < 1 || jump >= static_cast<double>(costs.size()) - 2) return;
  if (stop_->ready - static_cast<double>(range_.first) > jump - 1) return;
  const auto before = static_cast<std::size_t>(jump);
  const float height =
      std::clamp((costs[before + 1] - costs[before]) - (costs[before + 2] - costs[before + 1]), 0.0F, stop_->late_cost);
  const auto early = static_cast<float>(0.5 - (jump - std::floor(jump)));
  costs[early > 0 ? before : before + 1] += early * height;
}

void GridStopStep::find_completed(const float* leaving, std::size_t points) {
  completed_.assign(leaving, leaving + range_.points);
  while (completed_.size() < points) completed_.push_back(completed_.back() + leaving_slope_);
  if (round_.stops[place_].stay_counts()) add_tardiness(completed_);
}

TOURLOOP_WIDE_VECTORS void GridStopStep::add_tardiness(std::span<float> costs) const {
  const double first_late = stop_->first_late - static_cast<double>(range_.first);
  const int points = static_cast<int>(costs.size());
  if (first_late >= points) return;
  const int first = static_cast<int>(std::max(first_late, 0.0));
  const float slope = stop_->weight;
  const float flat = stop_->late_cost;
  const auto late_at_first = static_cast<float>(first - first_late + 1);
  float* late = costs.data() + first;
  for (int i = 0; i < points - first; ++i) late[i] += slope * (late_at_first + static_cast<float>(i)) + flat;
}

TOURLOOP_WIDE_VECTORS void GridStopStep::find_aims() {
  const int points = static_cast<int>(completed_.size());
  const float* costs = completed_.data();
  const float price = stop_->price;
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
  if (aim == 0 && stop_->price == 0) return -far_time;
  const bool is_last = aim + 1 == static_cast<int>(completed_.size());
  const float own_slope = round_.stops[place_].stay_counts() ? stop_->weight : 0;
  if (is_last && leaving_slope_ + own_slope < stop_->price) return far_time;
  return grid_.leaving_time(place_, static_cast<double>(range_.first + aim));
}

TOURLOOP_WIDE_VECTORS void GridStopStep::aim_at(int aim, std::span<float> costs) const {
  const int points = static_cast<int>(costs.size());
  const int whole = static_cast<int>(stop_->cut_points);
  const auto fraction = static_cast<float>(stop_->cut_points - whole);
  const auto full_price = static_cast<float>(stop_->price * stop_->cut_points);
  const float* completed = completed_.data();
  std::copy_n(completed, aim + 1, costs.begin());
  const int fully_cut = std::min(aim + whole + 1, points);
  for (int i = aim + 1; i < fully_cut; ++i) costs[i] = completed[aim] + stop_->price * static_cast<float>(i - aim);
  float* out = costs.data();
  for (int i = fully_cut; i < points; ++i) {
    out[i] = completed[i - whole] + (completed[i - whole - 1] - completed[i - whole]) * fraction + full_price;
  }
  if (stop_->late_cost == 0) return;
  // A completion just after the due date pays all of the flat price.
  const double first_late = std::floor(jump_point().value_or(-2)) + 1;
  if (round_.stops[place_].stay_counts() && first_late >= fully_cut && first_late < points)
    out[static_cast<int>(first_late)] += stop_->late_cost * fraction;
}

/// Each point keeps the cost of the aim that the rule takes there, so the policy that is played is the one valued.
/// Where a later completion saves just its price, rounding decides between aims, and an earlier one can win again.
void GridStopStep::choose_among_aims(std::span<float> costs, AimRules& rules) {
  const std::size_t points = costs.size();
  by_aim_.resize(std::max(by_aim_.size(), aims_.size() * points));
  const auto row = [&](std::size_t aim) { return std::span(by_aim_).subspan(aim * points, points); };
  std::ranges::copy(costs, row(0).begin());
  for (std::size_t aim = 1; aim < aims_.size(); ++aim) {
    const std::span<float> own = row(aim);
    aim_at(aims_[aim], own);
    for (std::size_t i = 0; i < points; ++i) costs[i] = std::min(costs[i], own[i]);
  }
  std::size_t held = 0;
  for (std::size_t i = 0; i < points; ++i) {
    const float limit = costs[i] + std::abs(costs[i]) * float_rounding;
    if (row(held)[i] > limit) {
      std::size_t best = 0;
      while (row(best)[i] > limit) ++best;
      // They change over where their costs cross, which before a jump is just after the point before. Never quite at a
      // point, where a vehicle that is on the grid must get that point's choice.
      const double behind = i == 0 ? 0 : std::max(row(best)[i - 1] - row(held)[i - 1], 0.0F);
      const double share = std::clamp(behind / (behind + (row(held)[i] - row(best)[i])), 1e-3, 1 - 1e-3);
      const double point = static_cast<double>(range_.first) + static_cast<double>(i) - 1 + share;
      const StopTerms& stop = round_.stops[place_];
      const bool gives_up =
          stop.stay_counts() && best > held && std::floor(jump_point().value_or(-2)) + 1 == static_cast<double>(i);
      rules.switch_at(gives_up ? stop.due - stop.min_stopover + stop.grace() / 2 : grid_.arrival_time(place_, point),
                      aim_time(aims_[best]));
      held = best;
    }
    costs[i] = row(held)[i];
  }
}

}  // namespace tourloop
