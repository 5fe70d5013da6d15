#include "policies/solvers/exact/decision_table.hpp"

#include <utility>

#include "policies/solvers/exact/tour_ends.hpp"

namespace tourloop {
namespace {

/// Every time at which one of `curves` bends, ascending, with those that differ by rounding or a grace as one.
std::vector<double> bends_of(const std::vector<OwnedCurve>& curves, const Rounding& rounding, double grace) {
  std::vector<double> bends;
  for (const OwnedCurve& curve : curves) {
    for (std::size_t i = 1; i + 1 < curve.size(); ++i) bends.push_back(curve[i].from);
  }
  std::ranges::sort(bends);
  const auto same = [&](double a, double b) { return b - a <= 4 * rounding.of_time(b) + grace; };
  bends.erase(std::unique(bends.begin(), bends.end(), same), bends.end());
  return bends;
}

bool same_line_at(Curve a, Curve b, double time, const Rounding& rounding) {
  const Piece& one = a[piece_at(a, time)];
  const Piece& other = b[piece_at(b, time)];
  return Rounding::same_slope(one.slope, other.slope) &&
         std::abs(one.at(time) - other.at(time)) <= 4 * rounding.of_value(one.at(time), std::abs(one.slope), time);
}

double cost_between_points(const std::vector<DecisionTable::Point>& points, double time) {
  const auto after =
      std::ranges::upper_bound(points.begin() + 1, points.end() - 1, time, {}, &DecisionTable::Point::time);
  const auto before = after - 1;
  return before->cost + (after->cost - before->cost) * (time - before->time) / (after->time - before->time);
}

}  // namespace

DecisionTable exact_decisions(const Round& round, const Rounding& rounding, std::span<const Onward> onward,
                              double wage_from) {
  LegStep legs(round, rounding);
  std::vector<OwnedCurve> curves;
  for (const Onward& one : onward) {
    const Curve curve = legs.best_of(0, {&one, 1}).curve();
    curves.emplace_back(curve.begin(), curve.end());
  }
  const Curve best = legs.best_of(0, onward).curve();
  curves.emplace_back(best.begin(), best.end());
  std::vector<double> bends = bends_of(curves, rounding, std::ranges::max(round.stops, {}, &StopTerms::grace).grace());
  std::erase_if(bends, [&](double bend) { return bend <= wage_from; });
  const double margin = std::max(round.rough_duration(), 1.0) / 10;
  const double first = std::max(std::min(bends.empty() ? round.time : bends.front(), round.time) - margin, wage_from);
  const double last = std::max(bends.empty() ? round.time : bends.back(), round.time) + margin;

  DecisionTable table;
  for (std::size_t i = 0; i <= bends.size(); ++i) {
    DecisionTable::Row row;
    if (i > 0) row.from = bends[i - 1];
    if (i < bends.size()) row.to = bends[i];
    const double inside = (row.from.value_or(first) + row.to.value_or(last)) / 2;
    for (std::size_t k = 0; k < onward.size(); ++k) {
      if (same_line_at(best, curves[k], inside, rounding)) row.best.push_back(round.numbers[onward[k].stop]);
    }
    if (!table.rows.empty() && (row.best.empty() || row.best == table.rows.back().best)) {
      table.rows.back().to = row.to;
    } else {
      table.rows.push_back(std::move(row));
    }
  }

  table.cost_to_go.push_back({first, value_at(best, first)});
  for (std::size_t i = 1; i + 1 < best.size(); ++i) {
    if (best[i].from <= first) continue;
    const double before = best[i].from - rounding.of_time(best[i].from);
    const bool jumps = best[i].value - best[i - 1].at(best[i].from) > 1e-9 * best[i].value;
    if (jumps && round.has_late_costs() && before > table.cost_to_go.back().time)
      table.cost_to_go.push_back({before, best[i - 1].at(before)});
    table.cost_to_go.push_back({best[i].from, best[i].value});
  }
  table.cost_to_go.push_back({last, value_at(best, last)});
  for (DecisionTable::Point& point : table.cost_to_go) point.cost -= wage_until(round, wage_from, point.time);
  return table;
}

DecisionTable narrowed(const DecisionTable& table, double from, double to) {
  DecisionTable part;
  for (const DecisionTable::Row& row : table.rows) {
    const double begin = std::max(row.from.value_or(from), from);
    const double end = std::min(row.to.value_or(to), to);
    if (begin < end) part.rows.push_back({begin, end, row.best});
  }
  part.cost_to_go.push_back({from, cost_between_points(table.cost_to_go, from)});
  for (const DecisionTable::Point& point : table.cost_to_go) {
    if (point.time > from && point.time < to) part.cost_to_go.push_back(point);
  }
  part.cost_to_go.push_back({to, cost_between_points(table.cost_to_go, to)});
  return part;
}

}  // namespace tourloop
