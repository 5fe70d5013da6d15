#pragma once

// Policies, strategies and their entries, for a caller of another version. It goes both ways, since a plug-in can also
// take a built-in policy from its registry, solve it, and ask it.

#include <functional>
#include <memory>
#include <utility>

#include "policies/user/earlier_plugins/fields.hpp"
#include "tourloop/plugin.hpp"

namespace tourloop::earlier_plugins {

// A virtual function that is added to Policy or Strategy goes last, with a default, and stays out of these two.

template <int Version>
class EarlierPolicy {
 public:
  virtual ~EarlierPolicy() = default;
  virtual void begin_day(std::int64_t day) = 0;
  virtual int next_stop(const Layout<Version, Situation>& now) = 0;
  virtual double stopover(const Layout<Version, Situation>& now) = 0;
  virtual void end_day(double cost) = 0;
};

template <int Version>
using PolicyIn = std::conditional_t<Version == plugin_version, Policy, EarlierPolicy<Version>>;

template <int Version>
class EarlierStrategy {
 public:
  virtual ~EarlierStrategy() = default;
  [[nodiscard]] virtual std::unique_ptr<PolicyIn<Version>> make_policy() const = 0;
  [[nodiscard]] virtual Layout<Version, StrategyFacts> facts() const = 0;
  [[nodiscard]] virtual Layout<Version, std::optional<DecisionTable>> decisions() const = 0;
};

template <int Version>
using StrategyIn = std::conditional_t<Version == plugin_version, Strategy, EarlierStrategy<Version>>;

/// References can't be listed as fields.
template <int Version>
struct EarlierRequest {
  const Layout<Version, Scenario>& scenario;
  const Layout<Version, Traffic>& traffic;
  std::map<std::string, std::string> options;
  Layout<Version, Start> start;
  Workshop* workshop;
};
static_assert(
    MadeOf<PolicyRequest, const Scenario&, const Traffic&, std::map<std::string, std::string>, Start, Workshop*>,
    "give EarlierRequest the new field, as a FieldSlot");

template <int Version>
using RequestIn = std::conditional_t<Version == plugin_version, PolicyRequest, EarlierRequest<Version>>;

template <class Request>
inline constexpr int version_of = plugin_version;
template <int Version>
inline constexpr int version_of<EarlierRequest<Version>> = Version;

template <int Version>
struct LayoutIn<Version, decltype(PolicyEntry::solve)> {
  using type = std::function<std::shared_ptr<const StrategyIn<Version>>(const RequestIn<Version>&)>;
};
template <int Version>
struct LayoutIn<Version, decltype(PolicyEntry::check)> {
  using type = std::function<std::string(const RequestIn<Version>&)>;
};

/// A policy of the version `Inner`, for a caller of `Outer`.
template <int Outer, int Inner>
class AdaptedPolicy final : public PolicyIn<Outer> {
 public:
  explicit AdaptedPolicy(std::unique_ptr<PolicyIn<Inner>> policy) : policy_(std::move(policy)) {}

  void begin_day(std::int64_t day) override { policy_->begin_day(day); }
  int next_stop(const Layout<Outer, Situation>& now) override {
    return policy_->next_stop(converted<Layout<Inner, Situation>>(now));
  }
  double stopover(const Layout<Outer, Situation>& now) override {
    return policy_->stopover(converted<Layout<Inner, Situation>>(now));
  }
  void end_day(double cost) override { policy_->end_day(cost); }

 private:
  std::unique_ptr<PolicyIn<Inner>> policy_;
};

/// A request in the layouts of `Version`, with the scenario and traffic that it refers to.
template <int Version>
class CopiedRequest {
 public:
  template <class From>
  explicit CopiedRequest(const From& from)
      : scenario_(converted<decltype(scenario_)>(from.scenario)),
        traffic_(converted<decltype(traffic_)>(from.traffic)),
        request_{scenario_, copy_of_traffic(from), from.options, converted<Layout<Version, Start>>(from.start),
                 from.workshop} {}
  CopiedRequest(const CopiedRequest&) = delete;
  CopiedRequest& operator=(const CopiedRequest&) = delete;
  ~CopiedRequest() = default;

  [[nodiscard]] const RequestIn<Version>& request() const { return request_; }

 private:
  /// A traffic that was one of the scenario's stays one.
  [[nodiscard]] const Layout<Version, Traffic>& copy_of_traffic(const auto& from) const {
    const auto& traffics = field<&Scenario::traffics>(from.scenario);
    for (std::size_t index = 0; index < traffics.size(); ++index) {
      if (&traffics[index] == &from.traffic) return field<&Scenario::traffics>(scenario_)[index];
    }
    return traffic_;
  }

  Layout<Version, Scenario> scenario_;
  Layout<Version, Traffic> traffic_;
  RequestIn<Version> request_;
};

template <int Outer, int Inner>
class AdaptedStrategy final : public StrategyIn<Outer> {
 public:
  AdaptedStrategy(std::unique_ptr<CopiedRequest<Inner>> copy, std::shared_ptr<const StrategyIn<Inner>> strategy)
      : copy_(std::move(copy)), strategy_(std::move(strategy)) {}

  [[nodiscard]] std::unique_ptr<PolicyIn<Outer>> make_policy() const override {
    auto policy = strategy_->make_policy();
    if (!policy) return nullptr;
    return std::make_unique<AdaptedPolicy<Outer, Inner>>(std::move(policy));
  }
  [[nodiscard]] Layout<Outer, StrategyFacts> facts() const override {
    auto facts = converted<Layout<Outer, StrategyFacts>>(strategy_->facts());
    if constexpr (Inner == 2) {
      // There, a start of 0 was the only way to say none.
      if (facts.planned_start == 0) facts.planned_start = start_as_planned;
    }
    return facts;
  }
  [[nodiscard]] Layout<Outer, std::optional<DecisionTable>> decisions() const override {
    return converted<Layout<Outer, std::optional<DecisionTable>>>(strategy_->decisions());
  }

 private:
  std::unique_ptr<CopiedRequest<Inner>> copy_;
  std::shared_ptr<const StrategyIn<Inner>> strategy_;
};

/// An entry's `solve` or `check`.
template <class Result, class Request>
struct Conversion<std::function<Result(const Request&)>> {
  template <class InnerResult, class InnerRequest>
  static std::function<Result(const Request&)> of(const std::function<InnerResult(const InnerRequest&)>& call) {
    constexpr int inner = version_of<InnerRequest>;
    if (!call) return {};
    return [call](const Request& request) -> Result {
      auto copy = std::make_unique<CopiedRequest<inner>>(request);
      InnerResult result = call(copy->request());
      if constexpr (std::is_same_v<Result, InnerResult>) {
        return result;
      } else {
        if (!result) return nullptr;
        return std::make_shared<AdaptedStrategy<version_of<Request>, inner>>(std::move(copy), std::move(result));
      }
    };
  }
};

}  // namespace tourloop::earlier_plugins
