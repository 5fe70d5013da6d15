#include "sim/engines/lockstep.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "base/wide_vectors.hpp"
#include "sim/engines/serve_days.hpp"
#include "sim/model/day_loop.hpp"

namespace tourloop {
namespace {

TOURLOOP_WIDE_VECTORS bool is_one_stop(const DayBatch::Column<int>& stops, std::size_t size) {
  int differences = 0;
  for (std::size_t i = 0; i < size; ++i) differences |= stops[i] ^ stops[0];
  return differences == 0;
}

/// By stop; the depot's are those of the return.
std::vector<StopTerms> terms_of(const Scenario& scenario) {
  std::vector<StopTerms> terms(scenario.stops.size());
  for (int stop = 0; stop < scenario.size(); ++stop) terms[stop] = StopTerms::of(scenario, stop);
  return terms;
}

/// Several days, stepped together as a Tour steps one. The decisions are written into `batch`, and aren't checked.
class TourBatch {
 public:
  explicit TourBatch(const Scenario& scenario)
      : scenario_(scenario),
        totals_(scenario.stops.size()),
        terms_(terms_of(scenario)),
        stops_(std::span(terms_).subspan(1)) {}

  TOURLOOP_WIDE_VECTORS void begin(std::span<const DayDraws> days, double planned_start) {
    batch_.size = days.size();
    batch_.visited = 0;
    for (std::size_t i = 0; i < days.size(); ++i) batch_.time[i] = days[i].start_delay + planned_start;
    starts_ = batch_.time;
    batch_.state.fill(0);
    at_.fill(0);
    for (auto* column :
         {&accounts_.tardiness_cost, &accounts_.stopover_cost, &accounts_.travel_cost, &accounts_.late_stops})
      column->fill(0);
    get_ready_to_leave();
  }

  [[nodiscard]] Due due() const { return due_; }
  [[nodiscard]] DayBatch& batch() { return batch_; }
  [[nodiscard]] const DayBatch::Column<int>& at() const { return at_; }
  [[nodiscard]] const StopTerms& terms(int stop) const { return terms_[stop]; }

  void leave() { due_ = Due::arrival; }

  /// `arrival_of(i)` is when the leg of day `i` ends.
  template <class ArrivalOf>
  void arrive(const ArrivalOf& arrival_of) {
    end_legs(arrival_of);
    due_ = Due::stopover;
    if (stops_are_left()) return;
    batch_.stopover.fill(0);
    serve_all(terms_[0], batch_.stopover);
    due_ = Due::nothing;
  }

  /// `factors` is empty where they are all 1.
  void stay(std::span<const double> factors) {
    DayBatch::Column<double> noisy;
    for (std::size_t i = 0; i < factors.size(); ++i) noisy[i] = batch_.stopover[i] * factors[i];
    const DayBatch::Column<double>& stays = factors.empty() ? batch_.stopover : noisy;
    if (is_one_stop(at_, batch_.size)) {
      serve_all(terms_[at_[0]], stays);
    } else {
      serve_each(stays);
    }
    ++batch_.visited;
    get_ready_to_leave();
  }

  void end(std::span<DayOutcome> outcomes) const {
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      outcomes[i] = {.tardiness_cost = accounts_.tardiness_cost[i],
                     .stopover_cost = accounts_.stopover_cost[i],
                     .travel_cost = accounts_.travel_cost[i],
                     .late_stops = static_cast<int>(accounts_.late_stops[i])};
      outcomes[i].pay_duration(scenario_, batch_.time[i] - starts_[i]);
    }
  }

  /// Over all days so far.
  [[nodiscard]] StopTotals totals_of(std::size_t stop) const {
    StopTotals all;
    for (const Sums& sums : totals_[stop]) {
      all.late_days += static_cast<std::int64_t>(sums.late_days);
      all.tardiness += sums.tardiness;
      all.stopover += sums.stopover;
      all.wait += sums.wait;
    }
    return all;
  }

 private:
  /// Each stop has several, which days take in turn, so that none waits for the sums of the day before.
  struct alignas(32) Sums {
    double late_days;
    double tardiness;
    double stopover;
    double wait;

    void add(const Sums& day) {
      late_days += day.late_days;
      tardiness += day.tardiness;
      stopover += day.stopover;
      wait += day.wait;
    }
  };
  static constexpr std::size_t turns = 8;

  [[nodiscard]] bool stops_are_left() const { return batch_.visited < scenario_.size() - 1; }

  template <class ArrivalOf>
  TOURLOOP_WIDE_VECTORS void end_legs(ArrivalOf arrival_of) {
    const double price = scenario_.travel_cost;
    const std::size_t size = batch_.size;
    DayBatch::Column<double> arrivals;  // NOLINT(*-member-init)
    for (std::size_t i = 0; i < size; ++i) arrivals[i] = arrival_of(i);
    for (std::size_t i = 0; i < size; ++i) {
      accounts_.travel_cost[i] += price * (arrivals[i] - batch_.time[i]);
      batch_.time[i] = arrivals[i];
    }
    for (std::size_t i = 0; i < size; ++i) at_[i] = batch_.next[i];
  }

  void get_ready_to_leave() {
    due_ = due_on_leaving(stops_are_left(), batch_.visited > 0 && scenario_.returns);
    if (due_ == Due::arrival) batch_.next.fill(0);
  }

  void serve_each(const DayBatch::Column<double>& stays) {
    const std::size_t size = batch_.size;
    stops_.set(std::span(at_).first(size));
    serve_days(stops_, stays, scenario_.due_at, batch_, accounts_);
    add_to_totals();
  }

  TOURLOOP_WIDE_VECTORS void add_to_totals() {
    const std::size_t size = batch_.size;
    DayBatch::Column<Sums> days;  // NOLINT(*-member-init)
    for (std::size_t i = 0; i < size; ++i)
      days[i] = {accounts_.is_late[i], accounts_.tardiness[i], batch_.stopover[i], accounts_.wait[i]};
    auto* const totals = totals_.data();
    std::size_t i = 0;
    for (; i + turns <= size; i += turns) {
      std::array<Sums*, turns> sums;  // NOLINT(*-member-init)
      for (std::size_t turn = 0; turn < turns; ++turn) sums[turn] = &totals[at_[i + turn]][turn];
      for (std::size_t turn = 0; turn < turns; ++turn) sums[turn]->add(days[i + turn]);
    }
    for (; i < size; ++i) totals[at_[i]][i % turns].add(days[i]);
  }

  void serve_all(const StopTerms& stop, const DayBatch::Column<double>& stays) {
    const std::size_t size = batch_.size;
    serve_days(stop, stays, scenario_.due_at, batch_, accounts_);
    totals_[at_[0]][0].add({sum_of(accounts_.is_late, size), sum_of(accounts_.tardiness, size),
                            sum_of(batch_.stopover, size), stop.ready > -never ? sum_of(accounts_.wait, size) : 0});
  }

  DayBatch batch_;
  DayBatch::Column<int> at_ = {};
  DayBatch::Column<double> starts_ = {};
  Accounts accounts_;
  const Scenario& scenario_;
  std::vector<std::array<Sums, turns>> totals_;
  std::vector<StopTerms> terms_;
  Due due_ = Due::nothing;
  TermColumns stops_;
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

/// The days of a StopLog that a batch is playing.
struct BatchLog {
  StopLog* log;
  std::size_t first_day;

  /// Gives each day that is at a stop with docks its dock.
  void arrive(TourBatch& tours) const {
    each_visit(tours, [&](int stop, StopTimes& times, double& time) {
      times.arrival = time;
      if (log->docks[stop] != no_docks) time = tours.terms(stop).begin(time) + times.queue;
    });
  }
  void complete(TourBatch& tours) const {
    each_visit(tours, [](int stop, StopTimes& times, const double& time) {
      times.completion = time;
      if (stop == 0) times.arrival = time;
    });
  }

  template <class Take>
  void each_visit(TourBatch& tours, const Take& take) const {
    if (log == nullptr) return;
    DayBatch& batch = tours.batch();
    if (log->times[tours.at()[0]].empty() && is_one_stop(tours.at(), batch.size)) return;
    for (std::size_t i = 0; i < batch.size; ++i) {
      std::vector<StopTimes>& days = log->times[tours.at()[i]];
      if (!days.empty()) take(tours.at()[i], days[first_day + i], batch.time[i]);
    }
  }
};

void play_batch(TourBatch& tours, const BatchDriver& driver, const World& world, std::span<const DayDraws> days,
                bool has_windows, const BatchLog& log) {
  const DayBatch& batch = tours.batch();
  DayBatch::Column<double> legs = {};  // Their work; under windows, then their arrivals.
  DayBatch::Column<double> factors;
  const auto stay_factors = [&](const TourBatch&) {
    if (!world.has_stay_factors()) return std::span<const double>();
    for (std::size_t i = 0; i < days.size(); ++i) factors[i] = world.stay_factor(days[i], tours.at()[i], batch.time[i]);
    return std::span<const double>(factors).first(days.size());
  };
  const auto travel = [&](const TourBatch&) {
    const bool is_one_leg = is_one_stop(tours.at(), days.size()) && is_one_stop(batch.next, days.size());
    if (is_one_leg) {
      world.work(days, tours.at()[0], batch.next[0], legs);
    } else {
      world.work(days, tours.at(), batch.next, legs);
    }
    const auto speed_of = [&](std::size_t i) -> const SpeedProfile& {
      return world.roads().speed(tours.at()[i], batch.next[i]);
    };
    if (has_windows && (is_one_leg || world.roads().speeds().size() == 1)) {
      end_legs_at_speed(speed_of(0), batch, legs);
    } else if (has_windows) {
      for (std::size_t i = 0; i < days.size(); ++i) legs[i] = speed_of(i).arrival(batch.time[i], legs[i]);
    }
    return [&legs, &batch, has_windows](std::size_t i) { return has_windows ? legs[i] : batch.time[i] + legs[i]; };
  };
  const auto after_the_queue = [&] {
    if (tours.due() == Due::stopover) log.arrive(tours);
    return true;
  };
  drive_while(
      tours, driver, travel, stay_factors, [&](const TourBatch&) { log.complete(tours); }, after_the_queue);
}

}  // namespace

void play_in_lockstep(const World& world, const LockstepDecider& decider, double planned_start, std::int64_t first_day,
                      Outcomes& outcomes, StopLog* log) {
  TourBatch tours(world.scenario());
  const bool has_windows = world.roads().has_windows();
  DayBatch::Column<DayDraws> column;
  for (std::size_t done = 0; done < outcomes.days.size(); done += column.size()) {
    const std::span<DayDraws> days(column.data(), std::min(column.size(), outcomes.days.size() - done));
    world.days(first_day + static_cast<std::int64_t>(done), days);
    tours.begin(days, planned_start);
    play_batch(tours, {decider}, world, days, has_windows, {log, done});
    tours.end(std::span(outcomes.days).subspan(done, days.size()));
  }
  for (std::size_t stop = 0; stop < outcomes.stops.size(); ++stop) outcomes.stops[stop] = tours.totals_of(stop);
}

}  // namespace tourloop
