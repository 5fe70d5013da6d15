// Solves once, then guides a driver through the day: dispatcher SCENARIO
// It names each next stop, and reads from standard input how long the drive there took.

#include <algorithm>
#include <iostream>
#include <numeric>
#include <tourloop/tourloop.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) throw tourloop::InputError("usage: dispatcher SCENARIO");
  const auto [scenario, warnings] = tourloop::read_scenario(argv[1]);
  for (const std::string& warning : warnings) std::cerr << "warning: " << warning << '\n';

  // Solving is the slow part. A service keeps the strategy, and makes a policy for each vehicle.
  const auto strategy = tourloop::solve(scenario, "dp:stopover=arrival");
  const auto policy = strategy->make_policy();

  std::vector<int> unvisited(scenario.stops.size() - 1);
  std::iota(unvisited.begin(), unvisited.end(), 1);
  tourloop::Situation now{.time = 0, .at = 0, .unvisited = unvisited};
  policy->begin_day(0);
  while (!unvisited.empty()) {
    const int next = policy->next_stop(now);
    const tourloop::Stop& stop = scenario.stops[next];
    std::cout << "At time " << now.time << ", drive to " << stop.name << ". How long did it take?\n";
    double travelled = 0;
    if (!(std::cin >> travelled)) throw tourloop::InputError("expected a number");

    std::erase(unvisited, next);
    now = {.time = now.time + travelled, .at = next, .unvisited = unvisited, .travelled = travelled};
    const double stopover = policy->stopover(now);
    std::cout << "Stay for " << stopover << ".\n";
    now.time = std::max(now.time, stop.ready) + stopover;
  }
  std::cout << "All stops are served.\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
