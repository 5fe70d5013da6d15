#include "scenarios/time/region.hpp"

#include <date/tz.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <mutex>
#include <stdexcept>

#include "scenarios/text/text_file.hpp"
#include "scenarios/time/clock_time.hpp"

namespace tourloop::text {
namespace {

/// What the date library leaves unread in a TZif file.
struct ZoneFileEnd {
  double last_listed = -never;
  std::string rule = {};  ///< As the variable TZ has it; empty where the file has none.
};

ZoneFileEnd zone_file_end(std::string_view file) {
  constexpr std::size_t header_bytes = 44;
  const auto big_endian = [&](std::size_t at, std::size_t bytes) {
    std::uint64_t number = 0;
    for (const char byte : file.substr(std::min(at, file.size()), bytes))
      number = number << 8U | static_cast<unsigned char>(byte);
    return number;
  };
  if (file.size() < header_bytes || file[4] < '2' || !file.ends_with('\n')) return {};
  // The data come twice, each time after a header with six counts: first with times of 4 bytes, then of 8.
  const auto count = [&](std::size_t header, std::size_t which) { return big_endian(header + 20 + 4 * which, 4); };
  const std::size_t second =
      header_bytes + count(0, 0) + count(0, 1) + 8 * count(0, 2) + 5 * count(0, 3) + 6 * count(0, 4) + count(0, 5);
  ZoneFileEnd end;
  if (const std::size_t listed = count(second, 3); listed > 0)
    end.last_listed =
        static_cast<double>(static_cast<std::int64_t>(big_endian(second + header_bytes + 8 * (listed - 1), 8)));
  file.remove_suffix(1);
  end.rule = file.substr(file.rfind('\n') + 1);
  return end;
}

}  // namespace

Region::Region(const date::time_zone* listed) : listed_(listed) {
  constexpr std::size_t most_bytes = std::size_t{1} << 20U;
  const ZoneFileEnd end = zone_file_end(read_file_bytes("/usr/share/zoneinfo/" + listed->name(), most_bytes));
  rule_ = ZoneRule::from_text(end.rule);
  last_listed_ = rule_ ? end.last_listed : never;
}

const Region* Region::named(std::string_view name) {
  static std::mutex mutex;
  static std::map<const date::time_zone*, Region> known;
  try {
    const date::time_zone* const zone = date::locate_zone(name);
    const std::scoped_lock lock(mutex);
    const auto found = known.find(zone);
    return &(found != known.end() ? found : known.emplace(zone, Region(zone)).first)->second;
  } catch (const std::runtime_error&) {
    return nullptr;
  }
}

ZonePeriod Region::at_utc(double utc) const {
  if (utc >= last_listed_) return rule_->at_utc(utc);
  const date::sys_info info = listed_->get_info(date::sys_seconds(std::chrono::seconds(std::llround(std::floor(utc)))));
  const auto end = static_cast<double>(info.end.time_since_epoch().count());
  return {static_cast<double>(info.offset.count()), info.abbrev, std::min(end, last_listed_)};
}

ZonePeriod Region::at_local(double local, bool later) const {
  // No zone is a day from UTC, so the first period that is tried is not too late.
  ZonePeriod period = at_utc(local - seconds_per_day);
  while (period.end < local + seconds_per_day) {
    ZonePeriod next = at_utc(period.end);
    const bool has_ended = local - period.offset >= period.end;
    const bool next_has_begun = local - next.offset >= period.end;
    if (!next_has_begun || !(has_ended || later) || next.end <= period.end) break;
    period = std::move(next);
  }
  return period;
}

}  // namespace tourloop::text
