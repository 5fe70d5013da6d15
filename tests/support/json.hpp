#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace tourloop::testing {

/// Runs the program with `--json`, requires that it succeeds, and parses what it printed.
inline nlohmann::json tourloop_json(std::vector<std::string> arguments, const std::string& input = "") {
  arguments.emplace_back("--json");
  const Finished finished = run_tourloop(arguments, input);
  INFO(finished.err);
  REQUIRE(finished.status == 0);
  return nlohmann::json::parse(finished.out);
}

}  // namespace tourloop::testing
