#pragma once

#include <string>

#include "tests/cli/run_support.hpp"

namespace tourloop::testing {

/// `name` begins with the release, as in "0.1.0/round.yaml".
inline std::string released(const std::string& name) { return TOURLOOP_SOURCE_DIR "/tests/released/" + name; }

inline nlohmann::json released_json(const std::string& name) {
  return nlohmann::json::parse(read_file(released(name)));
}

/// Every figure that `old` has must be in `now` too, with the same value.
inline void check_still_holds(const nlohmann::json& old, const nlohmann::json& now) {
  for (const auto* list : {"results", "comparisons"}) {
    const auto figures = old.at(list).flatten();
    REQUIRE(figures.size() > 1);
    for (const auto& figure : figures.items()) {
      const auto& found = now.at(list).at(nlohmann::json::json_pointer(figure.key()));
      INFO(list << figure.key());
      if (figure.value().is_number_float()) {
        CHECK(found.get<double>() == Approx(figure.value().get<double>()).epsilon(1e-9));
      } else if (!figure.value().is_null()) {
        CHECK(found == figure.value());
      }
    }
  }
}

}  // namespace tourloop::testing
