#include "policies/solvers/grid/table_evaluation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/parallel.hpp"
#include "policies/solvers/evaluation/step_days.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// StepFunctions::at, with no branch to guess wrong over the first switches, which are all that most rules have.
template <class Value>
Value rule_at(const StepFunctions<Value>& rules, std::size_t rule, double time) {
  constexpr std::size_t counted = 3;
  static constexpr std::array<double, 1> no_switch{never};
  const std::span<const double> times = rules.times_of(rule);
  const std::array<const double*, 2> either{no_switch.data(), times.data()};
  const double* const switches = either[times.empty() ? 0 : 1];
  const std::size_t last = std::max<std::size_t>(times.size(), 1) - 1;
  std::size_t passed = 0;
  for (std::size_t i = 0; i < counted; ++i) passed += switches[std::min(i, last)] <= time ? 1 : 0;
  passed = std::min(passed, times.size());
  if (passed == counted) passed = std::upper_bound(times.begin() + counted, times.end(), time) - times.begin();
  return rules.values_of(rule)[passed];
}

/// Plays the days of one sample, a batch at a time.
class TableDays {
 public:
  static constexpr std::size_t batch = 128;

  /// All must outlive it.
  TableDays(const Scenario& scenario, const PolicyTable& table, const BeliefStates* beliefs, SampleDays& days)
      : table_(table), round_(table.round), filter_(beliefs), days_(days) {
    for (const int number : round_.numbers) stops_.push_back(StopTerms::of(scenario, number));
  }

  /// Of the batch that begins with this day.
  double total_cost(std::size_t first_day) {
    first_day_ = first_day;
    cost_ = 0;
    for (std::size_t day = 0; day < batch; ++day) times_[day] = left_at(day);
    nodes_.fill({});
    states_.fill(0);
    places_.fill(0);
    if (filter_ != nullptr) beliefs_.fill(filter_->first_belief());
    belief_states_.fill(filter_ != nullptr ? filter_->belief_state_of(beliefs_.front(), 0) : 0);
    for (int visited = 0; visited < round_.size(); ++visited) {
      choose_next_stops(visited);
      drive();
      if (filter_ != nullptr) filter_->follow(seen_, visited, beliefs_.data(), belief_states_.data());
      serve(visited + 1);
    }
    if (round_.returns) drive_home();
    for (std::size_t day = 0; day < batch; ++day) cost_ += round_.duration_cost * (times_[day] - left_at(day));
    return cost_;
  }

 private:
  template <class Value>
  using Column = std::array<Value, batch>;

  [[nodiscard]] double left_at(std::size_t day) const { return days_.starts()[first_day_ + day] + table_.start; }
  [[nodiscard]] std::size_t rule_of(std::size_t day) const {
    return states_[day] * rules_a_state_ + belief_states_[day];
  }

  void choose_next_stops(int visited) {
    const StateGraph& graph = table_.graph;
    if (graph.width() == 1) return headings_.fill(graph.order()[visited]);
    Column<int> skips;  // NOLINT(*-member-init)
    for (std::size_t day = 0; day < batch; ++day)
      skips[day] = rule_at(table_.layers[visited].next, rule_of(day), times_[day]);
    for (std::size_t day = 0; day < batch; ++day) {
      const int position = nodes_[day].first_open + skips[day];
      nodes_[day] = nodes_[day].after(skips[day]);
      states_[day] = graph.state(nodes_[day], position);
      headings_[day] = graph.order()[position];
    }
  }

  void drive() {
    const SpeedProfile* const first_speed =
        &round_.roads->speed(round_.origin_of(places_[0]), round_.numbers[headings_[0]]);
    const SpeedProfile* const speeds = round_.roads->speeds().data();
    std::size_t other_speeds = 0;
    Column<const SpeedProfile*> own_speeds;  // NOLINT(*-member-init)
    Column<double> works;                    // NOLINT(*-member-init)
    for (std::size_t day = 0; day < batch; ++day) {
      const int from = round_.origin_of(places_[day]);
      const int to = round_.numbers[headings_[day]];
      const Roads::Leg& road = round_.roads->leg(from, to);
      works[day] = days_.leg(road, headings_[day]).work(first_day_ + day);
      seen_[day] = {from, to, works[day]};
      own_speeds[day] = speeds + road.speed;
      other_speeds += own_speeds[day] != first_speed ? 1 : 0;
    }
    const Column<double> departures = times_;
    if (other_speeds > 0) {
      for (std::size_t day = 0; day < batch; ++day) times_[day] = own_speeds[day]->arrival(times_[day], works[day]);
    } else {
      const StopTerms no_stop;
      step_days({{1, works.data()}, first_speed->constant() ? nullptr : first_speed, std::ranges::min(times_), no_stop},
                departures, times_);
    }
    double travelled = 0;
    for (std::size_t day = 0; day < batch && round_.travel_cost > 0; ++day) travelled += times_[day] - departures[day];
    cost_ += round_.travel_cost * travelled;
    places_ = headings_;
  }

  void serve(int visited) {
    Column<double> stopovers;  // NOLINT(*-member-init)
    for (std::size_t day = 0; day < batch; ++day) {
      const int place = places_[day];
      const StopTerms& planned = round_.stops[place];
      const double begin = planned.begin(times_[day]);
      const double rule = rule_at(table_.layers[visited].aim, rule_of(day), begin);
      stopovers[day] =
          round_.stopover_for(place, table_.gives_stay(place) ? rule : stopover_towards(rule, planned, begin));
    }
    Column<double> stays = stopovers;
    const Roads& roads = *round_.roads;
    for (std::size_t day = 0; day < batch && stays_vary_; ++day) {
      const int number = round_.numbers[places_[day]];
      const double* const noise = days_.stays(places_[day]);
      stays[day] *= roads.mean_stay_factor(number) * roads.stay_pace(number, times_[day]) *
                    (noise == nullptr ? 1 : noise[first_day_ + day]);
    }
    pay_services(stopovers, stays);
  }

  void drive_home() {
    headings_.fill(0);
    drive();
    pay_services({}, {});
  }

  void pay_services(const Column<double>& stopovers, const Column<double>& stays) {
    double cost = 0;
    for (std::size_t day = 0; day < batch; ++day) {
      const StopTerms& stop = stops_[places_[day]];
      const double begun = stop.begin(times_[day]);
      times_[day] = begun + stays[day];
      cost += stop.cost_of_cut(stopovers[day]) + stop.cost_of_lateness(stop.overrun(begun, times_[day]));
    }
    cost_ += cost;
  }

  const PolicyTable& table_;
  const Round& round_;
  const BeliefStates* filter_;
  SampleDays& days_;
  std::size_t rules_a_state_ = table_.belief_states();
  bool stays_vary_ = !round_.stays.empty() || round_.roads->has_random_stays();
  std::vector<StopTerms> stops_;  ///< By place, as the scenario has them.
  std::size_t first_day_ = 0;
  double cost_ = 0;
  Column<double> times_{};
  Column<StateNode> nodes_{};
  Column<std::size_t> states_{};
  Column<int> places_{};
  Column<int> headings_{};
  Column<BeliefStates::Seen> seen_{};
  Column<DayBelief> beliefs_{};
  Column<int> belief_states_{};
};

}  // namespace

MonteCarloEstimate evaluate_table(const Scenario& scenario, const Traffic& belief, const Start& start,
                                  const PolicyTable& table, const BeliefStates* beliefs) {
  // Each of a few day factors needs days of its own.
  const DiscreteDistribution factors = discretised_positive(belief.day);
  if (!takes(Shortcut::lockstep_table) || (factors.size() > 1 && !is_smooth(factors)))
    return evaluate_by_monte_carlo(scenario, belief, start,
                                   *table_strategy({std::shared_ptr<const PolicyTable>(), &table}, {}));

  constexpr std::uint64_t first_stream = 100;
  constexpr std::size_t samples = 8;
  constexpr double students_t = 3.5;
  const std::size_t size = std::max(tuning.evaluation.days(table.round.size()), TableDays::batch);
  DiscreteDistribution means(samples, {0, 1.0 / samples});
  parallel_ranges(samples, 1, [&](std::size_t sample, std::size_t /*end*/) {
    SampleDays days(table.round, start.time, size, first_stream + sample,
                    (static_cast<double>(sample) + 0.5) / samples);
    TableDays batches(scenario, table, beliefs, days);
    for (std::size_t day = 0; day < size; day += TableDays::batch)
      means[sample].value += batches.total_cost(day) / static_cast<double>(size);
  });
  return {mean_of_masses(means), students_t * std::sqrt(variance_of_masses(means) / (samples - 1))};
}

}  // namespace tourloop
