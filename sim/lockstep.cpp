#include "sim/lockstep.hpp"

#include <algorithm>
#include <span>

#include "sim/day_loop.hpp"

namespace tourloop {
namespace {

/// Several days, stepped together as a Tour steps one. The decisions are written into `batch`, and aren't checked.
class TourBatch {
 public:
  TourBatch(const Scenario& scenario, std::span<StopTotals> totals) : scenario_(scenario), totals_(totals) {}

  void begin(std::span<const Day> days, double planned_start, std::span<DayOutcome> outcomes) {
    outcomes_ = outcomes;
    batch_.size = days.size();
    batch_.visited = 0;
    for (std::size_t i = 0; i < days.size(); ++i) batch_.time[i] = days[i].start_delay + planned_start;
    batch_.state.fill(0);
    at_.fill(0);
    get_ready_to_leave();
  }

  [[nodiscard]] Due due() const { return due_; }
  [[nodiscard]] DayBatch& batch() { return batch_; }
  [[nodiscard]] const DayBatch::Column<int>& at() const { return at_; }

  void leave() { due_ = Due::arrival; }

  /// `arrival_of(i)` is when the leg of day `i` ends.
  template <class ArrivalOf>
  void arrive(const ArrivalOf& arrival_of) {
    const std::span<DayOutcome> outcomes = outcomes_;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const double arrival = arrival_of(i);
      outcomes[i].pay_leg(scenario_, arrival - batch_.time[i]);
      batch_.time[i] = arrival;
    }
    at_ = batch_.next;
    due_ = Due::stopover;
    if (!stops_are_left()) come_home_each();
  }

  /// `factors` is empty where they are all 1.
  void stay(std::span<const double> factors) {
    const DueAt due_at = scenario_.due_at;
    const std::span<const Stop> stops = scenario_.stops;
    const std::span<DayOutcome> outcomes = outcomes_;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const Stop& stop = stops[at_[i]];
      const double stopover = batch_.stopover[i];
      const Service service = serve(stop, due_at, batch_.time[i], factors.empty() ? stopover : stopover * factors[i]);
      outcomes[i].pay_cut(stop, stopover);
      outcomes[i].pay_lateness(stop, service.tardiness);
      totals_[at_[i]].add(service.tardiness, stopover);
      if (stop.ready > -never) totals_[at_[i]].wait += std::max(stop.ready - batch_.time[i], 0.0);
      batch_.time[i] = service.completion;
    }
    ++batch_.visited;
    get_ready_to_leave();
  }

 private:
  [[nodiscard]] bool stops_are_left() const { return batch_.visited < scenario_.size() - 1; }

  void get_ready_to_leave() {
    due_ = due_on_leaving(stops_are_left(), batch_.visited > 0 && scenario_.returns);
    if (due_ == Due::arrival) batch_.next.fill(0);
  }

  void come_home_each() {
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      const double tardiness = come_home(scenario_.stops[0], batch_.time[i]).tardiness;
      outcomes_[i].pay_lateness(scenario_.stops[0], tardiness);
      totals_[0].add(tardiness, 0);
    }
    due_ = Due::nothing;
  }

  const Scenario& scenario_;
  std::span<StopTotals> totals_;
  std::span<DayOutcome> outcomes_;
  Due due_ = Due::nothing;
  DayBatch batch_;
  DayBatch::Column<int> at_ = {};
};

/// To a TourBatch what a Driver is to a Tour.
struct BatchDriver {
  const LockstepDecider& decider;

  void choose_next_stop(TourBatch& tours) const {
    decider.next_stops(tours.batch());
    tours.leave();
  }
  void choose_stopover(TourBatch& tours, std::span<const double> stay_factors) const {
    decider.stopovers(tours.batch());
    tours.stay(stay_factors);
  }
  static void end_day(const TourBatch& /*tours*/) {}
};

void play_batch(TourBatch& tours, const BatchDriver& driver, const World& world, std::span<const Day> days,
                bool has_windows) {
  const DayBatch& batch = tours.batch();
  DayBatch::Column<double> works;
  DayBatch::Column<double> factors;
  const auto stay_factors = [&](const TourBatch&) {
    if (!world.roads().has_stay_factors()) return std::span<const double>();
    for (std::size_t i = 0; i < days.size(); ++i) factors[i] = world.stay_factor(days[i], tours.at()[i]);
    return std::span<const double>(factors);
  };
  const auto drive_with = [&](const auto& arrival_of) {
    const auto travel = [&](const TourBatch&) {
      world.work(days, tours.at(), batch.next, works);
      return arrival_of;
    };
    drive(tours, driver, travel, stay_factors);
  };
  if (has_windows) {
    drive_with([&](std::size_t i) {
      return world.roads().speed(tours.at()[i], batch.next[i]).arrival(batch.time[i], works[i]);
    });
  } else {
    drive_with([&](std::size_t i) { return batch.time[i] + works[i]; });
  }
}

}  // namespace

void play_in_lockstep(const World& world, const LockstepDecider& decider, double planned_start, std::int64_t first_day,
                      Outcomes& outcomes) {
  TourBatch tours(world.scenario(), outcomes.stops);
  const bool has_windows = world.roads().has_windows();
  DayBatch::Column<Day> column;
  for (std::size_t done = 0; done < outcomes.days.size(); done += column.size()) {
    const std::span<Day> days(column.data(), std::min(column.size(), outcomes.days.size() - done));
    for (std::size_t i = 0; i < days.size(); ++i) days[i] = world.day(first_day + static_cast<std::int64_t>(done + i));
    const std::span<DayOutcome> played = std::span(outcomes.days).subspan(done, days.size());
    tours.begin(days, planned_start, played);
    play_batch(tours, {decider}, world, days, has_windows);
    for (std::size_t i = 0; i < days.size(); ++i) {
      played[i].pay_duration(world.scenario(), tours.batch().time[i] - (days[i].start_delay + planned_start));
    }
  }
}

}  // namespace tourloop
