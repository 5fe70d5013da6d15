#include "policies/solvers/grid/option_rows.hpp"

#include <algorithm>
#include <bit>

namespace tourloop {
namespace {

/// Costs within this factor of the least are tied with it.
constexpr float tie_factor = 1 + 2e-6F;

}  // namespace

void OptionRows::begin_node(const NodeStops& node, PointRange range) {
  node_ = &node;
  range_ = range;
  stride_ = in_whole_blocks(range.points);
  rows_.resize(std::max(rows_.size(), stride_ * node.nexts.size()));
  least_.resize(std::max(least_.size(), stride_));
}

void OptionRows::fill(GridLegStep& legs, int place, int belief_state, bool screen) {
  if (screen) {
    filled_ = legs.expect_where_best(place, rows_.data(), stride_, least_.data());
    return;
  }
  filled_ = (1U << node_->nexts.size()) - 1;
  for (std::size_t next = 0; next < node_->nexts.size(); ++next) legs.expect(place, next, belief_state, row(next));
  least_of_rows(rows_.data(), node_->nexts.size(), stride_, range_.points, least_.data());
}

bool OptionRows::is_best(std::size_t next, std::size_t point) const {
  return cost(next, point) <= least_[point] * tie_factor;
}

std::size_t OptionRows::best_at(std::size_t point) const {
  const std::size_t after = std::min<std::size_t>(point + 1, range_.points - 1);
  const std::size_t none = node_->nexts.size();
  std::size_t best = none;
  for (std::uint32_t left = filled_; left != 0; left &= left - 1) {
    const std::size_t next = std::countr_zero(left);
    if (is_best(next, point) && (best == none || cost(next, after) * tie_factor < cost(best, after))) best = next;
  }
  if (best == none) throw LimitError("costs are too large for the grid; scale down the weights or the times");
  return best;
}

double OptionRows::crossing(int place, std::size_t point, std::size_t earlier, std::size_t later) const {
  const double gap = std::max(cost(later, point) - cost(earlier, point), 0.0F);
  const double gap_after = std::max(cost(earlier, point + 1) - cost(later, point + 1), 0.0F);
  // Never quite at a point, where a vehicle that is on the grid must get that point's choice.
  const double share = std::clamp(gap > 0 ? gap / (gap + gap_after) : 0, 0.01, 0.99);
  return grid_.leaving_time(place, static_cast<double>(range_.first) + static_cast<double>(point) + share);
}

const float* OptionRows::choose(int place, NextRules& rules) {
  // Backwards in time, a stop stays chosen for as long as it ties.
  switches_.clear();
  std::size_t end = range_.points - 1;
  std::size_t chosen = best_at(end);
  while ((end = end_of_last_above(row(chosen), least_.data(), tie_factor, end)) > 0) {
    const std::size_t earlier = best_at(--end);
    switches_.emplace_back(crossing(place, end, earlier, chosen), chosen);
    chosen = earlier;
  }
  rules.begin(static_cast<std::uint8_t>(node_->nexts[chosen].skip));
  for (auto change = switches_.rbegin(); change != switches_.rend(); ++change) {
    rules.switch_at(change->first, static_cast<std::uint8_t>(node_->nexts[change->second].skip));
  }
  return least_.data();
}

DecisionTable OptionRows::table(const Round& round) const {
  DecisionTable table;
  for (std::size_t point = 0; point < static_cast<std::size_t>(range_.points); ++point) {
    const double time = grid_.leaving_time(0, static_cast<double>(range_.first) + static_cast<double>(point));
    std::vector<int> best;
    for (std::size_t next = 0; next < node_->nexts.size(); ++next) {
      if (is_best(next, point)) best.push_back(round.numbers[node_->nexts[next].stop]);
    }
    if (point == 0) {
      table.rows.push_back({time, time, best});
    } else if (best != table.rows.back().best) {
      table.rows.back().to = crossing(0, point - 1, best_at(point - 1), best_at(point));
      table.rows.push_back({table.rows.back().to, time, best});
    }
    table.rows.back().to = time;
    table.cost_to_go.push_back({time, least_[point]});
  }
  return table;
}

}  // namespace tourloop
