#include <catch2/catch.hpp>

#include "sim/clock.hpp"
#include "sim/names.hpp"

namespace tourloop {
namespace {

TEST_CASE("an unknown name brings the closest one, or else the list") {
  CHECK(unknown_name("key", "deu", {"name", "due"}) == R"(unknown key "deu" (did you mean "due"?))");
  CHECK(unknown_name("stop", "BAKERY", {"Bakery"}) == R"(unknown stop "BAKERY" (did you mean "Bakery"?))");
  CHECK(unknown_name("traffic", "x", {"calm", "y"}) == R"(unknown traffic "x" (choose from calm, y))");
  CHECK(unknown_name("schedule", "x", {}) == R"(unknown schedule "x" (there are none))");
}

TEST_CASE("clock times show seconds and other days only where there are some") {
  const Scenario evening{.start = 22 * 3600};
  CHECK(clock_text(evening, 65) == "23:05");
  CHECK(clock_text(evening, 0.5) == "22:00:30");
  CHECK(clock_text(evening, 180) == "01:00 +1d");
  CHECK(clock_text(evening, -23 * 60) == "23:00 -1d");
  CHECK(clock_text({.unit = Unit::hours, .start = 0}, 1.25) == "01:15");
}

}  // namespace
}  // namespace tourloop
