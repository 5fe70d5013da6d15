#include <cstdlib>
#include <ctime>

#include "scenarios/time/zone.hpp"
#include "scenarios/time/zone_rule.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// Has the C library, which reads a zone's file on its own, keep that zone's time.
class SystemZone {
 public:
  explicit SystemZone(const std::string& name) {
    if (const char* const before = std::getenv("TZ")) before_ = before;
    setenv("TZ", name.c_str(), 1);
    tzset();
  }
  SystemZone(const SystemZone&) = delete;
  SystemZone& operator=(const SystemZone&) = delete;
  ~SystemZone() {
    before_ ? setenv("TZ", before_->c_str(), 1) : unsetenv("TZ");
    tzset();
  }

  [[nodiscard]] static double local(double utc) {
    const auto instant = static_cast<std::time_t>(utc);
    std::tm parts = {};
    return utc + static_cast<double>(localtime_r(&instant, &parts)->tm_gmtoff);
  }

 private:
  std::optional<std::string> before_;
};

TEST_CASE("a region keeps the C library's time, before and after the last change that its file lists") {
  // With winter as the exception, half an hour of summer time, changes at -1:00 and at 26:00, and none at all.
  const std::string name = GENERATE("Europe/Rome", "America/New_York", "Europe/Dublin", "Australia/Lord_Howe",
                                    "America/Nuuk", "Asia/Jerusalem", "America/Santiago", "Asia/Kolkata");
  const SystemZone system(name);
  const auto zone = text::Zone::from_text(name);
  REQUIRE(zone);
  constexpr double hour = 3600;
  int wrong = 0;
  for (const int year : {2023, 2037, 2038, 2051}) {
    for (int hours = 0; hours < 366 * 24; ++hours) {
      const double utc = ((year - 1970) * 8766 + hours) * hour;
      const double local = SystemZone::local(utc);
      const double first = zone->to_utc(local);
      const double second = zone->to_utc(local, true);
      const bool both_show_it = SystemZone::local(first) == local && SystemZone::local(second) == local;
      wrong += zone->to_local(utc) != local || (first != utc && second != utc) || first > second || !both_show_it;
    }
  }
  CAPTURE(name);
  CHECK(wrong == 0);
}

TEST_CASE("an hour that the clocks skip keeps the old offset, also in years that only the rule covers") {
  const auto due = [](const std::string& time) {
    return load_scenario_text(small_round, {"start=2045-03-26 01:00 Europe/Rome", "stops.A.due=" + time})
        .scenario.stops[1]
        .due;
  };
  CHECK(due("02:30") == 90);
  CHECK(due("04:00") == 120);
}

TEST_CASE("a rule may count days through the year, or keep summer time throughout") {
  const std::string written = GENERATE("<+0330>-3:30<+0430>,J79/24,J263/24", "AAA3BBB,59/1:30,300");
  const SystemZone system(written);
  const auto rule = text::ZoneRule::from_text(written);
  REQUIRE(rule);
  int wrong = 0;
  for (int hours = 0; hours < 2 * 8766; ++hours) {
    const double utc = (61.0 * 8766 + hours) * 3600;
    wrong += utc + rule->at_utc(utc).offset != SystemZone::local(utc);
  }
  CHECK(wrong == 0);
  CHECK(text::ZoneRule::from_text("EST5EDT,0/0,J365/25").value().at_utc(2e9).offset == -4 * 3600);
  CHECK(!text::ZoneRule::from_text("CET-1CEST,M13.5.0,M10.5.0"));
}

}  // namespace
}  // namespace tourloop::testing
