// Serves schema_test.py: loads the scenario on each line, and answers with a line of its faults between tabs.

#include <algorithm>
#include <iostream>
#include <string>

#include "scenarios/load.hpp"
#include "tourloop/error.hpp"

int main() {  // NOLINT(bugprone-exception-escape): anything else should end the test.
  for (std::string line; std::getline(std::cin, line);) {
    std::string faults;
    try {
      tourloop::load_scenario_text(line);
    } catch (const tourloop::InputError& error) {
      faults = error.what();
    }
    std::replace(faults.begin(), faults.end(), '\n', '\t');
    std::cout << faults << '\n' << std::flush;
  }
}
