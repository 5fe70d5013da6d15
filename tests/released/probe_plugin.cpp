// A plug-in that is built with the headers of each release, and uses all that they offer one.

#include <sstream>
#include <tourloop/plugin.hpp>

namespace {

using namespace tourloop;

/// Every field that a request had in version 1, in words.
std::string describe(const PolicyRequest& request) {
  const Scenario scenario = request.scenario;  // Its own copy, made with its own layouts.
  const Stop& stop = scenario.stops[scenario.stop_index("Clinic")];
  const Traffic& rush = scenario.traffic("rush");
  std::ostringstream text;
  text << scenario.name << ' ' << (scenario.unit == Unit::minutes) << ' ' << scenario.start.value_or(-1) << ' '
       << (scenario.due_at == DueAt::completion) << ' ' << scenario.returns << ' ' << scenario.travel_cost << ' '
       << scenario.size() << ' ' << scenario.travel[1][2] << ' ' << scenario.policies.size() << ' '
       << scenario.replications << ' ' << scenario.seed << ' ' << (scenario == request.scenario) << " | " << stop.name
       << ' ' << stop.due << ' ' << stop.ready << ' ' << stop.weight << ' ' << stop.stopover << ' ' << stop.min_stopover
       << ' ' << stop.stopover_cost << ' ' << stop.lat.value_or(-1) << ' ' << stop.lon.value_or(-1) << " | "
       << std::get<Gamma>(rush.noise).sd << ' ' << std::get<Lognormal>(rush.day).sd << ' '
       << std::get<Uniform>(rush.start_delay).max << ' ' << rush.incidents.probability << ' ' << rush.speed.at(0).factor
       << ' ' << rush.legs.at(0).to.at(0) << " | " << scenario.schedule("current").order.at(0) << ' '
       << scenario.traffic("nominal").name << ' ' << request.traffic.name << ' ' << request.options.at("word") << ' '
       << request.start.visited.at(0) << ' ' << request.start.time.value_or(-1);
  return text.str();
}

/// Those of version 2, where the round has them.
template <class Request>
std::string describe_second(const Request& request) {
  std::ostringstream text;
  if constexpr (requires { request.scenario.latest_start; }) {
    const auto& scenario = request.scenario;
    if (scenario.latest_start == 0) return "";
    const auto& timed = request.traffic.travel_by_time.at(0);
    text << scenario.duration_cost << ' ' << scenario.latest_start << ' ' << scenario.vehicles.size() << ' '
         << scenario.docks.size() << " | " << scenario.stops.at(2).after.at(0) << ' '
         << scenario.stops.at(4).place.value_or(-1) << " | " << std::get<Lognormal>(request.traffic.stopover_noise).sd
         << ' ' << request.traffic.stops.at(0).at.at(0) << ' ' << timed.from << ' ' << timed.to << ' '
         << timed.travel.at(1).at(2) << ' ' << timed.daily << " | " << request.start.travelled.at(0) << ' '
         << request.start.leeway;
  }
  return text.str();
}

/// Asks a built-in policy, through a situation of its own making.
class Relay : public Policy {
 public:
  explicit Relay(std::unique_ptr<Policy> inner) : inner_(std::move(inner)) {}

  void begin_day(std::int64_t day) override { inner_->begin_day(day); }
  int next_stop(const Situation& now) override { return inner_->next_stop(Situation(now)); }
  double stopover(const Situation& now) override { return inner_->stopover(Situation(now)); }
  void end_day(double cost) override { inner_->end_day(cost); }

 private:
  std::unique_ptr<Policy> inner_;
};

class RelayStrategy : public Strategy {
 public:
  explicit RelayStrategy(const PolicyRequest& request) : scenario_(request.scenario), traffic_(request.traffic) {
    inner_ = Registry().find("sdp").solve({.scenario = scenario_, .traffic = traffic_, .start = request.start});
    if (request.options.contains("word")) notes_ = {describe(request), describe_second(request)};
  }

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return std::make_unique<Relay>(inner_->make_policy());
  }
  [[nodiscard]] StrategyFacts facts() const override {
    StrategyFacts facts = inner_->facts();
    if (!notes_.empty()) facts.notes = notes_;
    return facts;
  }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override { return inner_->decisions(); }

 private:
  Scenario scenario_;
  Traffic traffic_;
  std::shared_ptr<const Strategy> inner_;
  std::vector<std::string> notes_;
};

void add_policies(Registry& registry) {
  registry.add({.name = "relay",
                .options = {{"word", "TEXT", "Describe the request."}, {"stop", "NAME", "A stop that must exist."}},
                .solve = [](const PolicyRequest& request) { return std::make_shared<RelayStrategy>(request); },
                .check =
                    [](const PolicyRequest& request) {
                      const auto stop = request.options.find("stop");
                      if (stop == request.options.end()) return std::string();
                      return std::to_string(request.scenario.stop_index(stop->second));
                    }});
  PolicyEntry alias = registry.find("edd");
  alias.name = "alias";
  registry.add(alias);
}

}  // namespace

TOURLOOP_PLUGIN(add_policies)
