#include "policies/solvers/search/cut_bound.hpp"

#include <algorithm>

#include "policies/solvers/shortcuts.hpp"

namespace tourloop {

CutBound::CutBound(const Round& round)
    : round_(round), price_(round.cheapest_cut()), lightest_(round.lightest_weight()), departures_(round.size() + 2) {
  if (round.duration_cost > 0) lightest_ = std::min(lightest_, round.duration_cost);
  for (const StopTerms& stop : round.stops) latest_.push_back(stop.due_on_leaving(stop.stopover));
  price_ = !takes(Shortcut::cut_bound) || price_ == never || round.has_windows() ? 0 : std::min(price_, lightest_);
  for (std::size_t span = 1; applies() && span <= round.stops.size(); span *= 2)
    lateness_.emplace_back(round.stops.size() + 1 - span);
}

void CutBound::follow(std::span<const int> stops, int first) {
  stops_ = stops;
  for (int position = first; position <= round_.size(); ++position) {
    const int stop = stops[position + 1];
    departures_[position + 1] =
        departures_[position] + (round_.work(stops[position], stop) + round_.stops[stop].stopover);
    lateness_[0][position] = departures_[position + 1] - latest_[stop];
  }
  for (std::size_t level = 1; level < lateness_.size(); ++level) {
    const int half = 1 << (level - 1);
    const std::span<const double> halves = lateness_[level - 1];
    const std::span<double> wholes = lateness_[level];
    for (std::size_t i = std::max(first + 1 - 2 * half, 0); i < wholes.size(); ++i)
      wholes[i] = std::max(halves[i], halves[i + half]);
  }
}

double CutBound::after(const Move& move, double unhurried, double price, double tardiness_cost) const {
  double time = unhurried;
  double lateness = 0;
  int at = stops_[move.first];
  const auto pass = [&](int first, int end) {
    const int stop = stops_[first + 1];
    const double shift = time + round_.work(at, stop) + round_.stops[stop].stopover - departures_[first + 1];
    lateness = std::max(lateness, latest_of(first, end) + shift);
    time = departures_[end] + shift;
    at = stops_[end];
  };
  for (const Move::Run& run : move.runs()) {
    if (!run.reversed) pass(run.first, run.end);
    for (int i = run.end; run.reversed && i > run.first; --i) pass(i - 1, i);
  }
  pass(move.end, round_.size() + 1);
  price = std::min(price, price_);
  return price * lateness + (1 - price / lightest_) * tardiness_cost;
}

}  // namespace tourloop
