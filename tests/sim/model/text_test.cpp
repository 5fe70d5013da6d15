
#include "sim/model/clock.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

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
