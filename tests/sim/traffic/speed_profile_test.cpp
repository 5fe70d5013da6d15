#include "sim/traffic/speed_profile.hpp"

#include <vector>

#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

SpeedProfile profile_of(const std::vector<SpeedWindow>& windows) { return SpeedProfile(windows); }

TEST_CASE("a leg slows down only while it is inside a window") {
  // 10 at full speed, 10 in the 40 minutes at a quarter, the last 5 after them.
  const SpeedProfile speed = profile_of({{.from = 10, .to = 50, .factor = 0.25}});
  CHECK(speed.arrival(0, 25) == 55);
  CHECK(speed.arrival(-30, 25) == -5);
  CHECK(speed.arrival(50, 25) == 75);
  CHECK(speed.work_between(0, 55) == 25);
}

TEST_CASE("windows that overlap multiply") {
  // 10 × 0.5 + 10 × 0.25 + 10 × 0.5 = 12.5 by time 30.
  const SpeedProfile speed = profile_of({{0, 20, 0.5}, {10, 30, 0.5}});
  CHECK(speed.arrival(0, 12.5) == 30);
  CHECK(speed.range_between(-5, 40).slowest == 0.25);
  CHECK(speed.range_between(-5, 40).fastest == 1);
}

TEST_CASE("a closed road holds a vehicle, unless it arrives as the road closes") {
  const SpeedProfile speed = profile_of({{20, 80, 0}});
  CHECK(speed.arrival(0, 20) == 20);
  CHECK(speed.arrival(0, 21) == Approx(81 - 60 * slowest_speed).epsilon(1e-12));
  CHECK(speed.arrival(30, 0) == 30);
}

TEST_CASE("a daily window repeats from the day before to 14 days after") {
  const SpeedProfile speed = profile_of({{60, 120, 0.5, /*daily=*/true}});
  for (int day = -2; day <= 15; ++day) CHECK(speed.speed_at(day * 1440 + 90) == (day >= -1 && day <= 14 ? 0.5 : 1));
}

TEST_CASE("arrivals for many amounts of work are those for each") {
  const SpeedProfile speed = profile_of({{5, 20, 0.3}, {12, 30, 2}, {40, 45, 0}});
  std::vector<double> times(60);
  speed.arrivals(3, 0.25, 1.1, times);
  for (std::size_t i = 0; i < times.size(); ++i) CHECK(times[i] == Approx(speed.arrival(3, 0.25 + 1.1 * i)));
}

TEST_CASE("a narrowed profile is the same inside its range and 1 outside") {
  const SpeedProfile whole = profile_of({{0, 20, 0.5}, {30, 60, 0.25}});
  const SpeedProfile part = whole.within(10, 40);
  for (int time = -5; time < 70; ++time)
    CHECK(part.speed_at(time) == (time >= 10 && time < 40 ? whole.speed_at(time) : 1));
}

}  // namespace
}  // namespace tourloop
