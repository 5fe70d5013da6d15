// Measures a policy of your own against dp, on the same days: experiment SCENARIO

#include <iostream>
#include <tourloop/tourloop.hpp>

/// Visits the stops in the order of the file, and never cuts a stopover.
struct FileOrder : tourloop::Policy, tourloop::Strategy {
  explicit FileOrder(const tourloop::Scenario& round) : scenario(round) {}
  int next_stop(const tourloop::Situation& now) override { return now.allowed.front(); }
  double stopover(const tourloop::Situation& now) override { return scenario.stops[now.at].stopover; }
  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return std::make_unique<FileOrder>(scenario); }
  const tourloop::Scenario& scenario;
};

int main(int argc, char** argv) try {
  if (argc != 2) throw tourloop::InputError("usage: experiment SCENARIO");
  const auto [scenario, warnings] = tourloop::read_scenario(argv[1]);
  for (const std::string& warning : warnings) std::cerr << "warning: " << warning << '\n';

  tourloop::Registry registry;
  registry.add({.name = "file_order",
                .solve = [](const auto& request) { return std::make_shared<FileOrder>(request.scenario); }});
  const auto results = tourloop::simulate(scenario, {.policies = {"dp", "file_order"}, .days = 10000}, registry);

  for (const tourloop::CaseResult& result : results.cases) {
    const tourloop::Estimate& extra = result.pairs[1][0].difference;
    std::cout << result.traffic << ": dp costs " << result.policies[0].cost.mean << ", and file_order " << extra.mean
              << " +/- " << extra.margin.value_or(0) << " more\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
