// A plug-in that plays earliest due date:
//
//     tourloop run round.yaml --plugin ./libearliest_due.so --policy earliest_due --policy earliest_due:margin=5

#include <algorithm>
#include <charconv>
#include <cmath>
#include <tourloop/plugin.hpp>

namespace {

using tourloop::Scenario;
using tourloop::Situation;

/// Takes one vehicle's decisions. Each thread has its own.
class EarliestDue : public tourloop::Policy {
 public:
  EarliestDue(const Scenario& scenario, double margin) : scenario_(scenario), margin_(margin) {}

  int next_stop(const Situation& now) override {
    return std::ranges::min(now.allowed, {}, [this](int stop) { return scenario_.stops[stop].due; });
  }

  double stopover(const Situation& now) override {
    const tourloop::Stop& stop = scenario_.stops[now.at];
    const bool cutting_pays = scenario_.due_at == tourloop::DueAt::completion && stop.weight > stop.stopover_cost;
    if (!cutting_pays) return stop.stopover;
    return std::clamp(stop.due - margin_ - std::max(now.time, stop.ready), stop.min_stopover, stop.stopover);
  }

 private:
  const Scenario& scenario_;
  double margin_;
};

/// Holds what is worked out once and shared by all threads. This rule needs nothing but its option.
class EarliestDueStrategy : public tourloop::Strategy {
 public:
  EarliestDueStrategy(const Scenario& scenario, double margin) : scenario_(scenario), margin_(margin) {}

  [[nodiscard]] std::unique_ptr<tourloop::Policy> make_policy() const override {
    return std::make_unique<EarliestDue>(scenario_, margin_);
  }

 private:
  const Scenario& scenario_;
  double margin_;
};

double margin_of(const tourloop::PolicyRequest& request) {
  if (!request.options.contains("margin")) return 0;
  const std::string& text = request.options.at("margin");
  double margin = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), margin);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(margin)) {
    throw tourloop::InputError("earliest_due: margin takes a number, not \"" + text + "\"");
  }
  return margin;
}

void add_policies(tourloop::Registry& registry) {
  registry.add({.name = "earliest_due",
                .summary = "Drives to the stop that is due first.",
                .options = {{"margin", "TIME", "Cuts a stopover to end this long before the due date. Default: 0."}},
                .solve = [](const tourloop::PolicyRequest& request) {
                  return std::make_shared<EarliestDueStrategy>(request.scenario, margin_of(request));
                }});
}

}  // namespace

TOURLOOP_PLUGIN(add_policies)
