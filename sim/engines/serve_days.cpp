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
