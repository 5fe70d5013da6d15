#include "sim/engines/serve_days.hpp"

#include <algorithm>
#include <numeric>

#include "base/wide_vectors.hpp"

namespace tourloop {
namespace {

template <DueAt When, class TermsOf>
[[gnu::always_inline]] inline void serve_columns(const TermsOf& terms_of, const DayBatch::Column<double>& stays,
                                                 DayBatch& batch, Accounts& accounts) {
  const std::size_t size = batch.size;
  for (std::size_t i = 0; i < size; ++i) {
    StopTerms stop = terms_of(i);
    stop.due_at = When;
    const Service service = stop.serve(batch.time[i], stays[i]);
    accounts.wait[i] = stop.begin(batch.time[i]) - batch.time[i];
    accounts.tardiness[i] = service.tardiness;
    batch.time[i] = service.completion;
  }
  for (std::size_t i = 0; i < size; ++i) {
    const StopTerms stop = terms_of(i);
    accounts.is_late[i] = accounts.tardiness[i] > 0 ? 1 : 0;
    accounts.late_stops[i] += accounts.is_late[i];
    accounts.tardiness_cost[i] += stop.mean_cost_of_lateness(accounts.tardiness[i], accounts.is_late[i]);
    accounts.stopover_cost[i] += stop.cost_of_cut(batch.stopover[i]);
  }
}

TOURLOOP_WIDE_VECTORS void look_up(const double* table, std::span<const int> rows, double* __restrict values) {
  for (std::size_t i = 0; i < rows.size(); ++i) values[i] = table[rows[i]];
}

[[gnu::always_inline]] inline double least_of(const DayBatch::Column<double>& values, std::size_t size) {
  std::array<double, 8> least{};
  least.fill(never);
  for (std::size_t i = 0; i < size; ++i) least[i % least.size()] = std::min(least[i % least.size()], values[i]);
  return std::ranges::min(least);
}

}  // namespace

TermColumns::TermColumns(std::span<const StopTerms> stops) {
  for (std::size_t term = 0; term < terms.size() && !stops.empty(); ++term) {
    const double first = stops.front().*terms.at(term);
    by_day_.at(term).fill(first);
    if (std::ranges::count(stops, first, terms.at(term)) == std::ssize(stops)) continue;
    by_stop_.at(term).push_back(0);
    for (const StopTerms& stop : stops) by_stop_.at(term).push_back(stop.*terms.at(term));
  }
}

void TermColumns::set(std::span<const int> stops) {
  for (std::size_t term = 0; term < terms.size(); ++term) {
    if (!by_stop_[term].empty()) look_up(by_stop_[term].data(), stops, by_day_[term].data());
  }
}

TOURLOOP_WIDE_VECTORS void end_legs_at_speed(const SpeedProfile& speed, const DayBatch& batch,
                                             DayBatch::Column<double>& legs) {
  // The days of a batch are close in time, so a few changes end nearly all their legs.
  constexpr std::size_t most_passes = 8;
  const std::size_t size = batch.size;
  DayBatch::Column<double> times = batch.time;
  DayBatch::Column<double> works = legs;
  DayBatch::Column<double> last_speeds = {};  // 0 until the leg has ended.
  std::size_t next = speed.next_change(least_of(times, size));
  const std::size_t end = std::min(next + most_passes, speed.changes().size() + 1);
  std::size_t on_the_road = size;
  for (; next < end && on_the_road > 0; ++next) {
    const double change = next < speed.changes().size() ? speed.changes()[next].time : never;
    const double rate = speed.speed_before(next);
    on_the_road = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const double drives = last_speeds[i] == 0 ? change - times[i] : 0;
      const double covered = drives * rate;
      const double ends_at = works[i] <= covered ? rate : 0;
      last_speeds[i] = drives > 0 ? ends_at : last_speeds[i];
      const double passes = last_speeds[i] == 0 ? drives : 0;
      works[i] -= passes > 0 ? covered : 0;
      times[i] = passes > 0 ? change : times[i];
      on_the_road += last_speeds[i] == 0 ? 1 : 0;
    }
  }
  for (std::size_t i = 0; i < size; ++i) times[i] += works[i] / last_speeds[i];
  for (std::size_t i = 0; on_the_road > 0 && i < size; ++i) {
    if (last_speeds[i] == 0) times[i] = speed.arrival(batch.time[i], legs[i]);
  }
  legs = times;
}

TOURLOOP_WIDE_VECTORS void serve_days(const TermColumns& stops, const DayBatch::Column<double>& stays, DueAt due_at,
                                      DayBatch& batch, Accounts& accounts) {
  const auto terms_of = [&stops](std::size_t i) { return stops.of_day(i); };
  if (due_at == DueAt::arrival) return serve_columns<DueAt::arrival>(terms_of, stays, batch, accounts);
  serve_columns<DueAt::completion>(terms_of, stays, batch, accounts);
}

TOURLOOP_WIDE_VECTORS void serve_days(const StopTerms& stop, const DayBatch::Column<double>& stays, DueAt due_at,
                                      DayBatch& batch, Accounts& accounts) {
  const auto terms_of = [stop](std::size_t /*i*/) { return stop; };
  if (due_at == DueAt::arrival) return serve_columns<DueAt::arrival>(terms_of, stays, batch, accounts);
  serve_columns<DueAt::completion>(terms_of, stays, batch, accounts);
}

TOURLOOP_WIDE_VECTORS double sum_of(const DayBatch::Column<double>& values, std::size_t size) {
  std::array<double, 8> sums{};
  std::size_t done = 0;
  for (; done + sums.size() <= size; done += sums.size()) {
    for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += values[done + lane];
  }
  return std::accumulate(values.begin() + done, values.begin() + size, std::accumulate(sums.begin(), sums.end(), 0.0));
}

}  // namespace tourloop
