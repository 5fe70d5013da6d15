#include "policies/planner.hpp"

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <utility>

#include "base/memory.hpp"
#include "base/names.hpp"
#include "policies/built_in.hpp"
#include "policies/policy_spec.hpp"
#include "policies/solver_context.hpp"
#include "policies/user/lookahead/lookahead.hpp"
#include "sim/traffic/given_days.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

struct Planner::Kept {
  PolicySpec spec;
  SolverInputs inputs;
  const Scenario* fleet = nullptr;  ///< Where the strategy may depend on all of it.
  std::shared_ptr<const Strategy> strategy;
  double bytes = 0;
  double fleet_bytes = 0;      ///< Of the fleet's matrices, which a vehicle's strategy keeps alive.
  bool is_superseded = false;  ///< Its policy has since been asked for with other inputs, as in a sweep.
};

namespace {

/// Runs `work`, and says in any fault of input or size which policy it is about.
template <class Work>
auto about_policy(const std::string& policy, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("policy \"{}\": {}", policy, error.what()));
  } catch (const LimitError& error) {
    throw LimitError(fmt::format("policy \"{}\": {}", policy, error.what()));
  }
}

const Traffic& belief_of(const PolicyEntry& entry, const PolicySpec& spec, const Scenario& scenario,
                         const Traffic& simulated) {
  std::vector<std::string> known;
  known.reserve(entry.options.size());
  for (const PolicyOption& option : entry.options) known.push_back(option.name);
  for (const auto& [name, value] : spec.options) {
    if (std::ranges::find(known, name) == known.end()) throw InputError(unknown_name("option", name, known));
  }
  const auto assumed = spec.options.find("assume");
  if (assumed != spec.options.end()) {
    return assumed->second == simulated.name ? simulated : scenario.traffic(assumed->second);
  }
  return entry.belief == DefaultBelief::simulated ? simulated : scenario.traffic("nominal");
}

void check_planned_start(const Scenario& scenario, const Strategy& strategy, const std::string& policy) {
  const double start = strategy.facts().planned_start;
  if (start >= 0 && start <= latest_start_of(scenario)) return;
  throw PolicyError(fmt::format("policy \"{}\": planned a start at {}, but it must be from 0 to latest_start, {}",
                                policy, start, latest_start_of(scenario)));
}

/// A strategy that names no start, with that of the schedule `planned`.
class LeavingAsPlanned final : public Strategy {
 public:
  LeavingAsPlanned(std::shared_ptr<const Strategy> strategy, double start)
      : strategy_(std::move(strategy)), start_(start) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return strategy_->make_policy(); }
  [[nodiscard]] StrategyFacts facts() const override {
    StrategyFacts facts = strategy_->facts();
    facts.planned_start = start_;
    return facts;
  }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override { return strategy_->decisions(); }

 private:
  std::shared_ptr<const Strategy> strategy_;
  double start_;
};

double bytes_of_matrices(const Scenario& scenario) {
  std::size_t matrices = 1;
  for (const Traffic& traffic : scenario.traffics)
    matrices += traffic.travel_by_time.size() + (traffic.travel.empty() ? 0 : 1);
  return static_cast<double>(sizeof(double) * matrices) * scenario.size() * scenario.size();
}

double heap_in_use() {
  // Where another allocator stands in for glibc's, as under a sanitizer, the first call sets glibc's up without a lock.
  [[maybe_unused]] static const struct mallinfo2 first_call = mallinfo2();
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

}  // namespace

Planner::Planner(const Registry& registry, Progress progress, Asked asked, double share)
    : registry_(&registry),
      context_(std::make_unique<SolverContext>(std::move(progress))),
      asked_(asked),
      share_(share) {}

Planner::~Planner() = default;

const Traffic& Planner::belief(const Scenario& scenario, const Traffic& simulated, const std::string& policy) const {
  const PolicySpec spec = parse_policy(policy);
  const PolicyEntry& entry = registry_->find(spec.name);
  return *about_policy(policy, [&] { return &belief_of(entry, spec, scenario, simulated); });
}

const std::optional<Traffic>& Planner::learnt() const { return context_->learnt(); }

std::string Planner::check(const Scenario& scenario, const Traffic& simulated, const std::string& policy,
                           const Start& start) const {
  return check_in(nullptr, scenario, simulated, policy, start);
}

Planner::Needs Planner::check(const VehicleRound& vehicle, const std::string& simulated,
                              const std::string& policy) const {
  SolverContext context({});
  context.work_for(&vehicle);
  std::string sentence = check_in(&context, vehicle.round, vehicle.round.traffic(simulated), policy, {});
  return {std::move(sentence), context.bytes_needed()};
}

std::string Planner::check_in(SolverContext* context, const Scenario& scenario, const Traffic& simulated,
                              const std::string& policy, const Start& start) const {
  if (has_given_days(scenario) || simulated.days.supply)
    return check_in(context, without_days(scenario), without_days(simulated), policy, start);
  const PolicySpec spec = parse_policy(policy);
  const PolicyEntry& entry = registry_->find(spec.name);
  const PolicyRequest request{scenario, belief(scenario, simulated, policy), spec.options, start, context};
  return about_policy(policy, [&] { return entry.check ? entry.check(request) : std::string(); });
}

std::shared_ptr<const Strategy> Planner::solve(const std::shared_ptr<const Scenario>& scenario,
                                               const Traffic& simulated, const std::string& policy,
                                               const Start& start) {
  return solve_for(nullptr, scenario, simulated, policy, start);
}

std::shared_ptr<const Strategy> Planner::solve(const std::shared_ptr<const VehicleRound>& vehicle,
                                               const std::string& simulated, const std::string& policy,
                                               const Start& start) {
  return solve_for(vehicle.get(), {vehicle, &vehicle->round}, vehicle->round.traffic(simulated), policy, start);
}

std::shared_ptr<const Strategy> Planner::solve_for(const VehicleRound* vehicle,
                                                   const std::shared_ptr<const Scenario>& scenario,
                                                   const Traffic& simulated, const std::string& policy,
                                                   const Start& start) {
  if (has_given_days(*scenario) || simulated.days.supply) {
    return solve_for(vehicle, std::make_shared<const Scenario>(without_days(*scenario)), without_days(simulated),
                     policy, start);
  }
  context_->work_for(vehicle);
  const PolicySpec spec = parse_policy(policy);
  const bool built_in = is_built_in(*registry_, registry_->find(spec.name));
  // A user's policy may solve a built-in one, and then stray from it.
  context_->expect_to_be_followed(asked_ == Asked::on_its_way && built_in);
  const PolicyRequest request{*scenario, belief(*scenario, simulated, policy), spec.options, start, context_.get()};
  SolverInputs inputs(spec.name, *scenario, request.traffic, start);
  // A user's policy may read any part of the scenario.
  if (!built_in) inputs.round = *scenario;
  const Scenario* fleet = vehicle == nullptr || built_in ? nullptr : vehicle->fleet.get();

  const auto is_wanted = [&](const Kept& kept) {
    return kept.spec == spec && kept.inputs == inputs && kept.fleet == fleet;
  };
  const auto found = std::ranges::find_if(kept_, is_wanted);
  for (auto kept = kept_.begin(); kept != kept_.end(); ++kept) {
    if (kept->spec == spec && kept->inputs.belief.name == inputs.belief.name) kept->is_superseded = kept != found;
  }
  if (found != kept_.end()) {
    std::rotate(kept_.begin(), found, found + 1);
    return kept_.front().strategy;
  }

  make_room();
  const double heap_before = heap_in_use();
  const auto solved = std::make_shared<std::pair<std::shared_ptr<const Scenario>, std::shared_ptr<const Strategy>>>(
      scenario, about_policy(policy, [&] { return registry_->find(spec.name).solve(request); }));
  if (!solved->second) throw PolicyError(fmt::format("policy \"{}\": solving gave no strategy", policy));
  if (is_as_planned(solved->second->facts().planned_start)) {
    solved->second = std::make_shared<LeavingAsPlanned>(solved->second, own_start_of(*scenario));
  }
  check_planned_start(*scenario, *solved->second, policy);
  if (!built_in) solved->second = with_lookahead(solved->second, request);
  ++solved_;
  const double bytes = std::max(heap_in_use() - heap_before, 0.0) + 2 * bytes_of_matrices(*scenario);
  const double fleet_bytes = vehicle == nullptr ? 0 : bytes_of_matrices(*vehicle->fleet);
  kept_.insert(kept_.begin(), Kept{spec, std::move(inputs), fleet, {solved, solved->second.get()}, bytes, fleet_bytes});
  return kept_.front().strategy;
}

void Planner::make_room() {
  constexpr double always_kept = 16e6;
  constexpr double most_kept = 1e9;
  constexpr std::size_t most_strategies = 1000;
  constexpr double most_superseded = 32e6;
  double superseded = 0;
  std::erase_if(kept_, [&](const Kept& kept) {
    if (kept.is_superseded) superseded += kept.bytes / share_ + kept.fleet_bytes;
    return kept.is_superseded && superseded > most_superseded && kept.strategy.use_count() == 1;
  });
  double bytes = 0;
  for (const Kept& kept : kept_) bytes += kept.bytes / share_;
  const double room = bytes <= always_kept ? always_kept : std::min(most_kept, (bytes + available_memory()) / 4);
  for (std::size_t i = kept_.size(); i-- > 0 && (bytes > room || kept_.size() > most_strategies);) {
    if (kept_[i].strategy.use_count() > 1) continue;  // Dropping one that is in use would free nothing.
    bytes -= kept_[i].bytes / share_;
    kept_.erase(kept_.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

}  // namespace tourloop
