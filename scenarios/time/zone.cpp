#include "scenarios/time/zone.hpp"

#include <map>

#include "scenarios/text/scanner.hpp"
#include "scenarios/time/clock_time.hpp"
#include "scenarios/time/region.hpp"

namespace tourloop::text {
namespace {

/// In hours. The database of zones can't be asked for these, since some serve several.
const std::map<std::string_view, double>& zone_letters() {
  static const std::map<std::string_view, double> offsets = {
      {"WET", 0},   {"WEST", 1},  {"BST", 1},   {"CET", 1},   {"CEST", 2}, {"MEZ", 1},    {"MESZ", 2},   {"EET", 2},
      {"EEST", 3},  {"MSK", 3},   {"WAT", 1},   {"CAT", 2},   {"SAST", 2}, {"EAT", 3},    {"PKT", 5},    {"IST", 5.5},
      {"WIB", 7},   {"HKT", 8},   {"SGT", 8},   {"AWST", 8},  {"JST", 9},  {"KST", 9},    {"ACST", 9.5}, {"ACDT", 10.5},
      {"AEST", 10}, {"AEDT", 11}, {"NZST", 12}, {"NZDT", 13}, {"BRT", -3}, {"NST", -3.5}, {"NDT", -2.5}, {"AST", -4},
      {"ADT", -3},  {"EST", -5},  {"EDT", -4},  {"CST", -6},  {"CDT", -5}, {"MST", -7},   {"MDT", -6},   {"PST", -8},
      {"PDT", -7},  {"AKST", -9}, {"AKDT", -8}, {"HST", -10}, {"ICT", 7},  {"WITA", 8},   {"MYT", 8},    {"PHT", 8},
      {"TRT", 3},   {"GST", 4},   {"ART", -3},  {"COT", -5}};
  return offsets;
}

std::optional<double> written_offset(std::string_view written) {
  Scanner scanner(written);
  const bool named = scanner.take("z") || scanner.take("utc") || scanner.take("gmt");
  if (scanner.done()) return named ? std::optional(0.0) : std::nullopt;
  const int sign = scanner.take("-") ? -1 : 1;
  if (sign > 0 && !scanner.take("+")) return std::nullopt;
  const auto hours = scanner.digits(1, 2);
  scanner.take(":");
  const int minutes = scanner.digits(2, 2).value_or(0);
  scanner.skip_spaces();
  const std::string_view name = scanner.rest();
  const bool ends =
      name.empty() || name == "UTC" || name.starts_with('[') || name.starts_with('(') || zone_letters().contains(name);
  if (!hours || *hours > 14 || minutes > 59 || !ends) return std::nullopt;
  return sign * (*hours * seconds_per_hour + minutes * 60);
}

}  // namespace

std::optional<Zone> Zone::from_text(std::string_view written) {
  Zone zone;
  if (const auto offset = written_offset(written)) {
    zone.offset_ = *offset;
  } else if (const auto found = zone_letters().find(written); found != zone_letters().end()) {
    zone.letters_ = found->first;
    zone.offset_ = found->second * seconds_per_hour;
  } else if (written.find('/') == std::string_view::npos || !is_letter(written.front())) {
    return std::nullopt;
  } else {
    zone.region_ = Region::named(written);
    if (zone.region_ == nullptr) return std::nullopt;
  }
  return zone;
}

std::optional<double> Zone::fixed_offset() const { return region_ == nullptr ? std::optional(offset_) : std::nullopt; }

double Zone::to_utc(double local, bool later) const {
  return local - (region_ == nullptr ? offset_ : region_->at_local(local, later).offset);
}

double Zone::to_local(double utc) const { return utc + (region_ == nullptr ? offset_ : region_->at_utc(utc).offset); }

double Zone::to_utc_near(double local, const Zone& home) const {
  if (letters_.empty() || home.region_ == nullptr) return to_utc(local);
  return home.region_->at_local(local, false).letters == letters_ ? home.to_utc(local) : to_utc(local);
}

}  // namespace tourloop::text
