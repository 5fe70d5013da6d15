#include "policies/solvers/search/insertion.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/wide_vectors.hpp"

namespace tourloop {

Insertion::Insertion(const Round& round)
    : round_(round), works_into_(round.works.size()), offers_(round.size() / Offers::lanes + 1) {
  const double price = round.cheapest_cut();
  const double lightest = round.lightest_weight();
  const double time_price = lightest == never ? 0 : std::min(price, lightest);
  cut_price_ = price == never ? 0 : time_price;
  // Where nothing is late yet a detour still counts, as it uses up the slack that later stops will need.
  constexpr double share_for_slack = 0.05;
  constexpr double tie_break = 1e-9;
  work_price_ = round.travel_cost + share_for_slack * time_price + tie_break;
  for (int to = 0; to <= round.size(); ++to) {
    for (int from = 0; from <= round.size(); ++from) works_into_[round.leg(to, from)] = round.work(from, to);
  }
  const std::vector<double> zeros(offers_.size() * Offers::lanes);
  gaps_ = {zeros, zeros, zeros, zeros, zeros, zeros, zeros};
  gaps_.hurried_start[0] = gaps_.full_start[0] = round.time;
}

void Insertion::begin_with(const Order& part) {
  stops_.assign(part.size() + 2, 0);
  std::ranges::copy(part, stops_.begin() + 1);
  time_gaps_from(0);
}

void Insertion::time_gaps_from(int first) {
  double hurried = gaps_.hurried_start[first];
  double full = gaps_.full_start[first];
  double lateness = gaps_.full_lateness_before[first];
  for (std::size_t i = first; i + 1 < stops_.size(); ++i) {
    const StopTerms& next = round_.stops[stops_[i + 1]];
    const double work = round_.work(stops_[i], stops_[i + 1]);
    const double begin = next.begin(hurried + work);
    const double hurried_end = begin + next.min_stopover;
    const double full_end = full + (work + next.stopover);
    const double hurried_lateness = hurried_end - next.due_on_leaving(next.min_stopover);
    const double full_lateness = full_end - next.due_on_leaving(next.stopover);
    gaps_.work[i] = work;
    gaps_.wait[i] = begin - (hurried + work);
    gaps_.hurried_start[i] = std::exchange(hurried, hurried_end);
    gaps_.full_start[i] = std::exchange(full, full_end);
    gaps_.full_lateness_before[i] = std::exchange(lateness, std::max(lateness, full_lateness));
    gaps_.hurried_lateness[i] = hurried_lateness;
    gaps_.full_lateness[i] = full_lateness;
  }
}

void Insertion::gather_offers(int stop) {
  const double* works_in = &works_into_[round_.leg(stop, 0)];
  const double* works_out = &round_.works[round_.leg(stop, 0)];
  double full_lateness = -never;
  double late_weight = round_.duration_cost;
  double free = 0;
  double slack = never;
  double tightest_weight = 0;
  for (std::size_t i = stops_.size() - 1; i-- > 0;) {
    const int next = stops_[i + 1];
    const double lateness = gaps_.hurried_lateness[i];
    if (lateness > 0) {
      late_weight += round_.stops[next].weight;
      free = 0;
    } else if (-lateness < slack) {
      slack = -lateness;
      tightest_weight = round_.stops[next].weight;
    }
    free += gaps_.wait[i];
    slack += gaps_.wait[i];
    full_lateness = std::max(full_lateness, gaps_.full_lateness[i]);
    Offers& offers = offers_[i / Offers::lanes];
    const std::size_t lane = i % Offers::lanes;
    offers.work_in[lane] = works_in[stops_[i]];
    offers.work_out[lane] = works_out[next];
    offers.full_lateness_after[lane] = full_lateness;
    offers.late_weight[lane] = late_weight;
    offers.free[lane] = free;
    offers.slack[lane] = slack;
    offers.tightest_weight[lane] = tightest_weight;
  }
}

void Insertion::bar(std::size_t gap) { offers_[gap / Offers::lanes].work_in[gap % Offers::lanes] = never; }

TOURLOOP_WIDE_VECTORS int Insertion::cheapest_gap(const StopTerms& own) const {
  constexpr double for_those_behind = 1.5;
  const double hurried_due = own.due_on_leaving(own.min_stopover);
  const double full_due = own.due_on_leaving(own.stopover);
  Offers::Row least;
  Offers::Row firsts;  // Of the lanes' best, the first gap of its offers.
  least.fill(std::numeric_limits<double>::max());
  firsts.fill(-Offers::lanes);
  for (std::size_t first = 0; first + 1 < stops_.size(); first += Offers::lanes) {
    const Offers& offers = offers_[first / Offers::lanes];
    const double* works = &gaps_.work[first];
    const double* hurried_starts = &gaps_.hurried_start[first];
    const double* full_starts = &gaps_.full_start[first];
    const double* latenesses = &gaps_.full_lateness_before[first];
    const auto number = static_cast<double>(first);
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < Offers::lanes; ++lane) {
      const auto larger = [](double one, double other) { return one < other ? other : one; };
      const double in = offers.work_in[lane];
      const double out = offers.work_out[lane];
      const double added = in + out - works[lane];
      const double left = larger(hurried_starts[lane] + in, own.ready) + own.min_stopover;
      const double delay = left + out - (hurried_starts[lane] + works[lane]);
      const double to_cut = larger(larger(latenesses[lane], full_starts[lane] + in + own.stopover - full_due),
                                   offers.full_lateness_after[lane] + added + own.stopover);
      const double cost_of_delay =
          offers.late_weight[lane] * larger(delay - offers.free[lane], 0) +
          for_those_behind * offers.tightest_weight[lane] * larger(delay - offers.slack[lane], 0);
      const double cost =
          work_price_ * added + own.weight * larger(left - hurried_due, 0) + cost_of_delay + cut_price_ * to_cut;
      const double was = least[lane];
      const double first_was = firsts[lane];
      least[lane] = cost <= was ? cost : was;
      firsts[lane] = cost <= was ? number : first_was;
    }
  }
  const double cheapest = std::ranges::min(least);
  int best = -1;
  for (int lane = 0; lane < Offers::lanes; ++lane)
    best = std::max(best, least[lane] == cheapest ? static_cast<int>(firsts[lane]) + lane : -1);
  return best;
}

void Insertion::insert(int stop, int barred) {
  gather_offers(stop);
  const std::size_t gaps = stops_.size() - 1;
  if (static_cast<std::size_t>(barred) < gaps) bar(barred);
  for (std::size_t beyond = gaps; beyond % Offers::lanes != 0; ++beyond) bar(beyond);
  int best = cheapest_gap(round_.stops[stop]);
  if (best < 0) best = static_cast<int>(gaps) - 1;
  stops_.insert(stops_.begin() + best + 1, stop);
  time_gaps_from(best);
}

}  // namespace tourloop
