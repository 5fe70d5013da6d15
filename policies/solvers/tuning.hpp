#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>

#include "tourloop/scenario.hpp"

// Every size cut-off of the solvers, and the numbers that trade time for quality. Times in the reasons are for two
// cores. A change here that alters a policy's decisions needs a new `revision` of that policy.

namespace tourloop {

/// A number that depends on a size in steps.
template <class Value>
class BySize {
 public:
  struct Step {
    double up_to = 0;
    Value value = {};
  };

  /// Ascending, and the last is up to `never`.
  constexpr BySize(std::initializer_list<Step> steps) { std::ranges::copy(steps, steps_.begin()); }

  constexpr Value operator()(double size) const {
    return std::ranges::find_if(steps_, [size](const Step& step) { return size <= step.up_to; })->value;
  }

 private:
  std::array<Step, 6> steps_{};
};

/// Which orders `dp` and `sdp` cover where no `window` is given.
struct CoverageTuning {
  /// Every order of so many stops takes seconds, and each stop more doubles that.
  int most_stops = 18;
  /// A fleet has many rounds to solve while its user waits.
  int most_stops_in_a_fleet = 14;
  int widest_in_a_fleet = 11;
  /// Past those, by stops: a corridor that takes about as long.
  BySize<int> width = {{30, 12}, {60, 11}, {120, 10}, {250, 9}, {500, 7}, {never, 6}};
  /// Under `travel_by_time` a state is several times the work, so there are fewer.
  BySize<int> narrower_when_timed = {{60, 2}, {never, 3}};
  int least_width_when_timed = 4;
  int most_stops_in_a_timed_fleet = 12;
  int widest_in_a_timed_fleet = 8;
  /// Counting the states that a round's rules leave visits each set of stops, so it doubles with each stop.
  int most_stops_counted = 24;
};

struct ExactTuning {
  /// Where the bounds prune nothing, every order of so many stops still fits in a few gigabytes.
  int most_stops_for_optimal_plan = 20;
  /// Past this, a run of `hindsight` takes minutes, and `check` warns of that.
  int most_stops_for_quick_hindsight = 14;
  /// The first plan's beam doubles with every stop and a half past this, as pruning then pays for a better plan.
  int most_stops_for_narrowest_beam = 9;
  /// Below this, filling the table of latest departures takes longer than the labels that it saves.
  int least_stops_for_latest_departures = 8;
  /// A graph with no more choices is solved in a moment, so a first pass on bounds would gain nothing.
  double most_choices_unthinned = 2e4;
  /// The steps of that pass for each stop. More take longer than the states that they prune; so many are needed where
  /// they divide every cut, and where they don't.
  double steps_dividing_cuts = 4.5;
  double steps_across_cuts = 10;
  /// With due dates so many tours apart, such steps are too long to prune.
  double most_tours_bounded = 6;
  /// The same steps, where they divide all of a round's times and the pass is exact at its points.
  double most_whole_steps = 64;
  double least_whole_steps = 12;
  /// Such a round takes the quicker bounds only up to these, as steep bends and long tours loosen them.
  double most_price_ratio_for_bounds = 12;
  int most_stops_for_bounds = 24;
  /// Choices × changes of speed × stops, up to which all 16 days of daily windows take under a second.
  double most_work_for_all_days = 3e7;
  /// Under `travel_by_time`, curves for all times outgrow memory past this many stops.
  int most_stops_for_all_times = 18;
  /// Labels lose less over short spans of the leeway, but each span is one more label in every state.
  int leeway_spans = 12;
};

struct GridTuning {
  /// Where a weight is so many times the lowest price, days rarer than one in a million can carry the cost.
  double high_stakes = 300;
  /// By choices: each belief state multiplies the work, so a larger graph gets fewer.
  BySize<int> belief_states = {{5e4, 9}, {1e6, 7}, {never, 5}};
  /// Beliefs in a few far-apart factors differ more than those in a continuum.
  BySize<int> belief_states_for_few_factors = {{5e3, 17}, {5e4, 9}, {1e6, 7}, {never, 5}};
  /// Graphs with no more choices are solved in a moment, so they go without these two shortcuts.
  double most_choices_unscreened = 1e5;
  double most_choices_unpruned = 1e4;
  /// Choices × belief states × refinement², up to which solving again on a finer grid takes a moment.
  double most_choices_refined = 2e4;
  /// The coarse solves need only tell which nodes are of use: a grid of twice the step, a median and a slow day.
  double coarse_refine = 0.5;
  std::array<double, 2> coarse_days = {0.5, 0.93};
  /// Trinomial solves take their place where they can. They are rougher, which a third day more than makes up for.
  double trinomial_refine = 0.125;
  std::array<double, 3> trinomial_days = {0.1, 0.5, 0.93};
  /// A corridor this wide is kept whatever they find, so that `sdp` can always follow `robust`.
  int kept_width = 4;
  /// In multiplications, of which a core does some 2e10 a second: refining the step may take 0.03 s, and past 2 s the
  /// grid is made coarser.
  double cheap_work = 6e8;
  double most_work = 4e10;
  /// A row of so many points takes 32 kB, about a core's first cache.
  double most_points = 8192;
  /// Up to this size the table of decisions covers every time of leaving that matters, at little cost.
  int most_stops_for_all_times = 9;
  /// Up to this size the spans of time suit any order. Larger rounds have a corridor, and keep near its times.
  int most_stops_for_any_order = 24;
  /// Each group of start delays gets a corridor, and so multiplies the work.
  std::size_t most_start_groups = 4;
};

struct EvaluationTuning {
  /// By stops: the days of each of a Monte Carlo evaluation's eight samples, fewer where each takes longer.
  BySize<std::size_t> days = {{8, 16384}, {11, 8192}, {24, 4096}, {250, 1024}, {never, 256}};
  /// By stops: the bins with which distribution propagation begins. They double until the cost changes by less than
  /// `close_enough`, or a pass has taken some 0.03 s; the next would take four to eight times as long.
  BySize<std::size_t> first_bins = {{250, 32}, {never, 16}};
  std::size_t most_bins = 1024;
  double close_enough = 0.002;
  double quick_operations = 4e6;
  /// As shares of a prediction. Two sums can agree by chance, and samples can all lack the same rare days. A chance of
  /// being late also keeps the error of discretising the traffic, which neither bins nor samples show.
  double least_margin = 0.001;
  double least_margin_with_late_costs = 0.005;
};

/// The search for `fixed`'s order, and `reopt`'s on the road.
struct SearchTuning {
  /// Moves are so many for each stop cubed, where a round counts as at least `least_stops_counted` once. From 100
  /// stops on they grow slowly from a set figure, so that a search stays within seconds.
  double moves_a_stop_cubed = 320;
  double least_stops_counted = 60;
  double moves_at_100_stops = 6.4e7;
  double growth_of_moves = 0.4;
  /// Where no stopover can be cut, no time goes on stopovers later, so the order gets more.
  double more_without_cuts = 1.6;
  /// A child needs so many moves for each pair of stops to settle. What is left buys more children, within limits.
  double moves_a_pair = 12;
  double least_children = 4;
  double most_children = 3000;
  /// An offspring is annealed mildly, so that it keeps what it inherits.
  double offspring_heat = 0.35;
  /// Each mate for edge assembly costs several whole orders, which would crowd out the annealing.
  std::size_t most_mates = 16;
  /// By stops: the corridor in which the exact recursion improves the winner, in a small share of the search's time.
  BySize<int> polishing_width = {{150, 7}, {400, 5}, {never, 3}};
  /// Under `travel_by_time` every leg bends the curves at every hour, which weighs as so many times the stops.
  int polishing_weight_when_timed = 4;
  /// There a move also takes twice as long to cost, so the search makes this share of them. Past so many stops that is
  /// too few, and most of the search is done on each leg's mean time.
  double share_of_moves_when_timed = 0.45;
  int most_stops_searched_by_the_hour = 120;
  /// How many positions a move may span in a descent from scratch, and in one after annealing, which leaves little.
  int descent_reach = 50;
  int final_reach = 8;
  /// `reopt` searches at every stop of every day. With more stops left than this, a move begins among the next few,
  /// as later ones get their turn when they come up.
  int most_stops_reviewed_whole = 20;
  int stops_reviewed = 4;
  int review_reach = 30;
};

/// The search for `robust`'s plan. All tables are by stops, and keep its time to a few seconds.
struct RobustTuning {
  /// Each stop more multiplies the orders, and each order is tuned on sample days.
  int most_stops_for_every_order = 7;
  /// Past this, searching by distribution propagation would take minutes.
  int most_stops_for_propagated_search = 120;
  /// Every order is ranked on a small sample, and the finalists on a large one.
  BySize<std::size_t> search_days = {{20, 512}, {300, 256}, {never, 128}};
  BySize<std::size_t> choosing_days = {{20, 8192}, {120, 2048}, {300, 1024}, {never, 256}};
  /// A plan that the small sample puts this much above the best may still be the best.
  double sampling_margin = 1.1;
  /// The search has judged its plans on many days, so only those close to its best are finalists.
  double finalists_margin = 1.01;
  std::size_t most_finalists = 2;
  /// Where rare days decide, the moves of the annealing by distribution propagation. Each is costed on many bins.
  double moves_a_stop_squared = 1.2e4;
  double most_moves = 3e7;
  /// How often the step of the finalists' stopovers is halved.
  BySize<int> halvings = {{7, 6}, {20, 3}, {never, 2}};
  /// Up to this size, time is moved between every two stopovers. That is quadratic, so longer rounds try neighbours.
  int most_stops_for_all_pairs = 20;
  /// The share by which samples may misjudge the winner. Where every order is tried, the plan must be within 1% of
  /// the best; a search only has to notice what is gross.
  BySize<double> allowed_error = {{7, 0.006}, {20, 0.02}, {never, 0.06}};
  /// The bins and halvings with which plans are then tuned again, by distribution propagation.
  BySize<std::size_t> retuning_bins = {{10, 40}, {30, 20}, {never, 10}};
  BySize<int> retuning_halvings = {{10, 6}, {never, 2}};
};

/// Planning for the queues at docks. All tables are by the stops of the vehicles that can delay one another.
struct QueueTuning {
  /// Plans are improved on a small sample, and judged and polished on a larger one. The last choice is made on a third,
  /// which none of them was fitted to. A large group averages over its vehicles, so it needs fewer days.
  BySize<std::size_t> search_days = {{120, 256}, {never, 128}};
  BySize<std::size_t> judging_days = {{60, 2048}, {150, 1024}, {never, 512}};
  BySize<std::size_t> choosing_days = {{60, 16384}, {150, 4096}, {never, 2048}};
  /// In steps of one day over one stop, of which a core does about 1e9 a second: a moment for a small group, and for a
  /// large one a small share of what its vehicles take to solve and to simulate.
  double least_work = 6e7;
  double work_a_stop = 3e6;
  /// Where starts or orders decide who is first at a dock there are far more local optima, and more to gain.
  double more_with_turns_to_choose = 6;
  /// A walk ends once so many perturbations in a row, for each vehicle, have gained nothing. Some optima differ in the
  /// plans of three or four vehicles, so the next walk begins that far away, until so many walks have gained nothing.
  double idle_perturbations = 20;
  std::size_t perturbations_between_walks = 6;
  double idle_walks = 6;
  /// A perturbed plan is given up if a quick repair leaves it dearer by this share of one vehicle's cost.
  double hopeless = 0.25;
  /// The search goes on from a plan that is up to this share of one vehicle's cost above the best.
  double drift = 0.04;
  /// How many positions a move of an order may span, unless it moves a stop with docks.
  int reach = 12;
  /// Shorter rounds have so few orders that the search here does as well as solving them again.
  int least_stops_solved_again = 8;
  /// A round is solved a second time if it gets its last dock later or sooner by this share of a stay there.
  double shift_solved_again = 0.1;
  /// The values that stand for a stay with its queue: enough for the grid to take them as smooth.
  std::size_t queue_values = 16;
  /// A closed loop is played some hundred times slower than a frozen plan is costed, so few choices of what it may
  /// decide are tried, on few days.
  BySize<std::size_t> trial_days = {{60, 2048}, {150, 1024}, {never, 512}};
  int most_trials = 32;
  /// Enough to predict a group's cost to about 1%, and its mean queues to a fraction of a minute.
  BySize<std::size_t> predicting_days = {{40, 16384}, {150, 4096}, {never, 2048}};
  /// A user's policy may be slow, and a timetable needs only a rough mean queue.
  std::size_t days_of_a_users_policy = 128;
};

/// One stage of annealing on sample days.
struct RouteStage {
  double share = 0;  ///< Of the search's effort.
  std::size_t days = 0;
  double first_climbs = 0;  ///< The share of steps that go uphill, at first and at last.
  double last_climbs = 0;
};

/// The children of a memetic search.
struct ChildTuning {
  RouteStage stage;
  double effort = 0;          ///< Of each, times the stops to the power `growth_of_child_effort`.
  double population = 0;      ///< Times the root of the number of children.
  double first_distance = 0;  ///< The share of their legs in which survivors must differ at first.
};

/// The search on sample days, for `robust`'s order and for `mend`. A unit of effort takes a core 30 to 80 ns.
struct RoutingTuning {
  /// A round takes a tenth of a second at 17 stops, and from 40 on a few seconds. Under `travel_by_time` a shift in
  /// time makes other legs quick, so good orders are far apart. It gets more, and a higher limit while it has a
  /// population: at the usual one, 1 of 60 such rounds ended 2.7% too dear.
  double effort_a_stop_to_the_fourth = 25;
  double more_when_timed = 3;
  double effort_at_100_stops = 1e8;
  double higher_limit_when_timed = 2;
  double least_stops_counted = 20;
  /// A fleet of 200 stops takes some ten seconds of one core, and past 400 the time grows in proportion.
  double fleet_effort_a_stop_squared = 3e3;
  double most_fleet_effort_a_stop = 1.2e6;
  /// Plans are compared on so many days, which no annealing meets.
  std::size_t judging_days = 2048;

  /// Past this, too few children fit into the effort for a population to pay.
  std::size_t most_stops_for_population = 300;
  /// A round does best with many brief children that differ much. A step changes only a small part of a fleet, so its
  /// children are fewer and cooler, and keep more of what they inherit.
  ChildTuning round_children = {{0.85, 64, 0.1, 0.02}, 500, 2, 0.6};
  ChildTuning fleet_children = {{0.85, 64, 0.03, 0.01}, 1000, 1.4, 0.4};
  double growth_of_child_effort = 1.3;
  /// The children that are made at once, on as many threads.
  int brood = 4;
  /// A round's search ends once so many children, and most of those that were built anew, have found its best order.
  /// Orders that were later beaten by 0.2% or more had been found by at most 4.
  int least_agreeing_restarts = 12;
  /// Without a population, a descent first gives a plan to fall back on.
  RouteStage first_descent = {0.04, 64, 0.01, 0.002};
  RouteStage long_annealing = {0.81, 64, 0.1, 0.005};
  RouteStage last_annealing = {0.15, 512, 0.02, 0.003};
  std::size_t plans_kept = 8;

  /// New days and new groups take about a hundredth of this.
  double effort_of_an_epoch = 2e6;
  /// A group's routes fit into a core's cache, and still leave each stop several to go to.
  std::size_t stops_a_group = 150;
  std::size_t least_vehicles_a_group = 5;

  /// Most plans can't be shortened at no cost, so the tie rule goes on only where a trial gains this share.
  double promising_shortening = 0.005;
  RouteStage trial_shortening = {0.03, 128, 0.02, 0.002};
  RouteStage shortening = {0.4, 128, 0.1, 0.002};
  double least_shortening_effort_a_stop = 1e4;

  /// `mend` has `robust` plan every route twice. Where a route is longer than this, it does so with less effort.
  double most_stops_replanned_in_full = 18;
};

/// Strategies that are kept for questions from the road.
struct LookupTuning {
  /// States × belief states. A file of so many is read in some 10 ms, and memory holds more.
  double most_rules_in_a_file = 6e4;
  double most_rules_in_memory = 1.2e6;
  /// A round of so few stops is solved for every state, not only for those that its strategy leads to.
  int most_stops_solved_anywhere = 14;
  /// A kept cost to come is off by at most this share of itself, plus that of the whole day's.
  double cost_error = 0.003;
  double cost_error_of_whole = 0.0002;
  /// Levels of a day factor lose more than this anyway, and multiply the rows.
  double cost_error_with_levels = 0.01;
  /// By stops: the sample days that correct the costs, where those can't be taken at their word.
  BySize<std::size_t> calibration_days = {{250, 16384}, {never, 4096}};

  /// Solving again from a saved plan takes about a second. So few stops take no longer from nothing.
  int most_stops_solved_anew = 13;
  BySize<int> width = {{20, 10}, {150, 8}, {never, 6}};
  /// Shares of the usual effort: of the search on planning times, alone or before that on sample days, and of that one.
  double search_effort = 0.2;
  double first_search_effort = 0.12;
  double routing_effort = 0.2;
};

struct Tuning {
  QueueTuning queues;
  CoverageTuning coverage;
  ExactTuning exact;
  GridTuning grid;
  EvaluationTuning evaluation;
  SearchTuning search;
  RobustTuning robust;
  RoutingTuning routing;
  LookupTuning lookup;
};

inline constexpr Tuning tuning;

}  // namespace tourloop
