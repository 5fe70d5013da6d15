// Converts both ways, since a plug-in can also take a built-in policy from its registry, solve it, and ask it.
// Each template goes from either side to the other, by the fields of version 1.

#include "policies/user/version_1/adapter.hpp"

#include <bit>
#include <new>
#include <utility>

#include "base/names.hpp"
#include "policies/built_in.hpp"
#include "policies/user/version_1/types.hpp"

namespace tourloop::version_1 {
namespace {

struct Old {
  using Scenario = version_1::Scenario;
  using Traffic = version_1::Traffic;
  using Situation = version_1::Situation;
  using Policy = version_1::Policy;
  using Facts = version_1::StrategyFacts;
  using Strategy = version_1::Strategy;
  using Request = version_1::PolicyRequest;
  using Entry = version_1::PolicyEntry;
};

struct New {
  using Scenario = tourloop::Scenario;
  using Traffic = tourloop::Traffic;
  using Situation = tourloop::Situation;
  using Policy = tourloop::Policy;
  using Facts = tourloop::StrategyFacts;
  using Strategy = tourloop::Strategy;
  using Request = tourloop::PolicyRequest;
  using Entry = tourloop::PolicyEntry;
};

template <class To>
To converted_traffic(const auto& from) {
  return {from.name, from.noise, from.day, from.start_delay, from.incidents, from.speed, from.legs};
}

template <class To>
To converted_scenario(const auto& from) {
  To to{from.name,   from.unit,      from.start, from.due_at,   from.returns,      from.travel_cost, {},
        from.travel, from.schedules, {},         from.policies, from.replications, from.seed};
  for (const auto& stop : from.stops) {
    to.stops.push_back({stop.name, stop.due, stop.ready, stop.weight, stop.stopover, stop.min_stopover,
                        stop.stopover_cost, stop.lat, stop.lon});
  }
  for (const auto& traffic : from.traffics) {
    to.traffics.push_back(converted_traffic<typename decltype(to.traffics)::value_type>(traffic));
  }
  return to;
}

/// A policy of `Inner`'s version, for a caller of `Outer`'s.
template <class Outer, class Inner>
class AdaptedPolicy final : public Outer::Policy {
 public:
  explicit AdaptedPolicy(std::unique_ptr<typename Inner::Policy> policy) : policy_(std::move(policy)) {}

  void begin_day(std::int64_t day) override { policy_->begin_day(day); }
  int next_stop(const typename Outer::Situation& now) override { return policy_->next_stop(converted(now)); }
  double stopover(const typename Outer::Situation& now) override { return policy_->stopover(converted(now)); }
  void end_day(double cost) override { policy_->end_day(cost); }

 private:
  static typename Inner::Situation converted(const typename Outer::Situation& now) {
    return {now.day, now.time, now.at, now.unvisited, now.visits, now.travelled};
  }

  std::unique_ptr<typename Inner::Policy> policy_;
};

/// What a converted request refers to.
template <class Side>
struct RequestCopies {
  typename Side::Scenario scenario;
  typename Side::Traffic traffic;
};

template <class Outer, class Inner>
class AdaptedStrategy final : public Outer::Strategy {
 public:
  AdaptedStrategy(std::unique_ptr<RequestCopies<Inner>> copies,
                  std::shared_ptr<const typename Inner::Strategy> strategy)
      : copies_(std::move(copies)), strategy_(std::move(strategy)) {}

  [[nodiscard]] std::unique_ptr<typename Outer::Policy> make_policy() const override {
    auto policy = strategy_->make_policy();
    if (!policy) return nullptr;
    return std::make_unique<AdaptedPolicy<Outer, Inner>>(std::move(policy));
  }
  [[nodiscard]] typename Outer::Facts facts() const override {
    auto facts = strategy_->facts();
    return {facts.exact, facts.window, facts.grid_step, facts.predicted_cost, facts.bound, std::move(facts.notes)};
  }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override { return strategy_->decisions(); }

 private:
  std::unique_ptr<RequestCopies<Inner>> copies_;
  std::shared_ptr<const typename Inner::Strategy> strategy_;
};

template <class To>
std::unique_ptr<RequestCopies<To>> copies_of(const auto& request) {
  return std::make_unique<RequestCopies<To>>(
      RequestCopies<To>{converted_scenario<typename To::Scenario>(request.scenario),
                        converted_traffic<typename To::Traffic>(request.traffic)});
}

template <class To>
typename To::Request converted_request(const auto& request, const RequestCopies<To>& copies) {
  // A traffic that was one of the scenario's stays one.
  const typename To::Traffic* traffic = &copies.traffic;
  for (std::size_t index = 0; index < request.scenario.traffics.size(); ++index) {
    if (&request.scenario.traffics[index] == &request.traffic) traffic = &copies.scenario.traffics[index];
  }
  return {copies.scenario, *traffic, request.options, {request.start.visited, request.start.time}, request.workshop};
}

template <class Outer, class Inner>
typename Outer::Entry adapted_entry(const typename Inner::Entry& entry) {
  typename Outer::Entry adapted{entry.name, entry.summary, entry.options, {}, entry.belief, {}};
  if (entry.solve) {
    adapted.solve = [solve = entry.solve](const typename Outer::Request& request) {
      auto copies = copies_of<Inner>(request);
      auto strategy = solve(converted_request(request, *copies));
      if (!strategy) return std::shared_ptr<AdaptedStrategy<Outer, Inner>>();
      return std::make_shared<AdaptedStrategy<Outer, Inner>>(std::move(copies), std::move(strategy));
    };
  }
  if (entry.check) {
    adapted.check = [check = entry.check](const typename Outer::Request& request) {
      return check(converted_request(request, *copies_of<Inner>(request)));
    };
  }
  return adapted;
}

Registry built_in_registry() {
  Registry registry;
  for (const auto& entry : built_in_policies()) registry.entries.push_back(adapted_entry<Old, New>(entry));
  return registry;
}

void add_own_entries(const Registry& old, tourloop::Registry& registry) {
  for (const PolicyEntry& entry : std::span(old.entries).subspan(built_in_policies().size())) {
    registry.add(adapted_entry<New, Old>(entry));
  }
}

}  // namespace

std::size_t entry_size() { return sizeof(PolicyEntry); }

void add_policies(const Plugin& plugin, tourloop::Registry& registry) {
  Registry old = built_in_registry();
  std::bit_cast<void (*)(Registry&)>(plugin.add_policies)(old);
  add_own_entries(old, registry);
}

// The members that such a plug-in calls, under the names that they had for the linker. `this` is the first argument.

#define TOURLOOP_STRING_VIEW "St17basic_string_viewIcSt11char_traitsIcEE"

int stop_index(const Scenario& scenario,
               std::string_view name) asm("_ZNK8tourloop8Scenario10stop_indexE" TOURLOOP_STRING_VIEW);
const Traffic& traffic(const Scenario& scenario,
                       std::string_view name) asm("_ZNK8tourloop8Scenario7trafficE" TOURLOOP_STRING_VIEW);
const Schedule& schedule(const Scenario& scenario,
                         std::string_view name) asm("_ZNK8tourloop8Scenario8scheduleE" TOURLOOP_STRING_VIEW);
void construct(void* registry) asm("_ZN8tourloop8RegistryC1Ev");
void construct_as_base(void* registry) asm("_ZN8tourloop8RegistryC2Ev");
void add(Registry& registry, PolicyEntry entry) asm("_ZN8tourloop8Registry3addENS_11PolicyEntryE");
const PolicyEntry& find(const Registry& registry,
                        std::string_view name) asm("_ZNK8tourloop8Registry4findE" TOURLOOP_STRING_VIEW);

int stop_index(const Scenario& scenario, std::string_view name) {
  return static_cast<int>(&find_named(scenario.stops, "stop", name) - scenario.stops.data());
}

const Traffic& traffic(const Scenario& scenario, std::string_view name) {
  static const auto nominal = converted_traffic<Traffic>(tourloop::Traffic{});
  return name == nominal.name ? nominal : find_named(scenario.traffics, "traffic", name, {nominal.name});
}

const Schedule& schedule(const Scenario& scenario, std::string_view name) {
  return find_named(scenario.schedules, "schedule", name);
}

void construct(void* registry) { new (registry) Registry(built_in_registry()); }

void construct_as_base(void* registry) { construct(registry); }

void add(Registry& registry, PolicyEntry entry) {
  tourloop::Registry judge;  // It throws for an entry that can't be added.
  add_own_entries(registry, judge);
  judge.add(adapted_entry<New, Old>(entry));
  registry.entries.push_back(std::move(entry));
}

const PolicyEntry& find(const Registry& registry, std::string_view name) {
  return find_named(registry.entries, "policy", name);
}

}  // namespace tourloop::version_1
