#include "scenarios/time/duration.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "scenarios/time/date_time.hpp"

namespace tourloop::text {
namespace {

/// A comma before exactly three digits could group thousands, so it makes no amount.
std::optional<double> take_amount(Scanner& scanner) {
  Scanner ahead = scanner;
  const std::string_view from = ahead.rest();
  while (ahead.digits(1, 1)) continue;
  const std::size_t whole = from.size() - ahead.rest().size();
  const bool comma = ahead.take(",");
  if (comma || ahead.take(".")) ahead.fraction();
  std::string written(from.substr(0, from.size() - ahead.rest().size()));
  if (comma && written.size() == whole + 4 && !written.starts_with('0')) return std::nullopt;
  if (comma) written[whole] = '.';
  const auto amount = to_number(written);
  if (amount) scanner = ahead;
  return amount;
}

std::optional<double> take_unit(Scanner& scanner) {
  if (scanner.take("''") || scanner.take("\"") || scanner.take("\u2033")) return 1;
  if (scanner.take("'") || scanner.take("\u2032")) return 60;
  const std::string word = lower(scanner.letters());
  scanner.take(".");
  return word == "m" ? 60 : seconds_in(unit_word(word));
}

/// `1:15:00`, or `1:15` as hours and minutes.
std::optional<double> of_colons(std::string_view text) {
  const bool plain =
      text.find(':') != std::string_view::npos && text.find_first_not_of("0123456789:.,") == std::string_view::npos;
  return plain ? to_clock(text) : std::nullopt;
}

/// Amounts with their units, the largest first. `1h15` and `1 day, 2:03:04` leave the last unit out.
std::optional<double> of_words(std::string_view text) {
  Scanner scanner(text);
  double total = 0;
  double last_unit = never;
  while (!scanner.done()) {
    if (last_unit == seconds_per_day) {
      if (const auto rest = of_colons(scanner.rest())) return total + *rest;
    }
    const auto amount = take_amount(scanner);
    if (!amount) return std::nullopt;
    scanner.skip_spaces();
    if (scanner.done() && *amount < 60 && (last_unit == seconds_per_hour || last_unit == 60))
      return total + *amount * last_unit / 60;
    const auto unit = take_unit(scanner);
    if (!unit || *unit >= last_unit) return std::nullopt;
    total += *amount * *unit;
    last_unit = *unit;
    scanner.take(",");
    scanner.skip_spaces();
    if (scanner.take("and ")) scanner.skip_spaces();
  }
  return last_unit == never ? std::nullopt : std::optional(total);
}

/// ISO 8601, after the P. Before the T, an M would be months.
std::optional<double> of_period(std::string_view text) {
  std::string words = lower(text);
  const std::size_t time = words.find('t');
  if (words.empty() || words.find('m') < time || !is_letter(words.back())) return std::nullopt;
  if (time != std::string::npos) words.erase(time, 1);
  return of_words(words);
}

/// A short duration that a spreadsheet has dressed as a time of day: 12:10:00 AM, or 1899-12-30 00:10:00.
std::optional<double> of_dressed_clock(std::string_view text) {
  const auto moment = to_date_time(text, DateOrder::day_first);
  if (!moment || !moment->clock || moment->zone || text.find(':') == std::string_view::npos) return std::nullopt;
  const bool dressed = moment->day ? is_placeholder_day(*moment->day) : lower(text).ends_with("am");
  return dressed && *moment->clock < 4 * seconds_per_hour ? moment->clock : std::nullopt;
}

std::optional<double> unsigned_duration(std::string_view text, std::optional<DurationForm> form) {
  if (text.starts_with('P') || text.starts_with('p')) return of_period(text.substr(1));
  // R's lubridate adds a rounded reading: 1200s (~20 minutes).
  if (text.ends_with(')')) text = trim(text.substr(0, text.find("(~")));
  const auto colons = std::count(text.begin(), text.end(), ':');
  if (colons == 0) return of_words(text);
  if (text.ends_with('h')) return of_colons(trim(text.substr(0, text.size() - 1)));
  if (colons == 1 && text.ends_with("min")) return to_duration(text.substr(0, text.size() - 3), DurationForm::mm_ss);
  if (const auto seconds = of_colons(text)) {
    if (colons == 2) return seconds;
    // Under a heading in minutes, 12:30 is twelve and a half of them.
    if (form == DurationForm::mm_ss || (form == DurationForm::minutes && *seconds >= seconds_per_hour))
      return *seconds / 60;
    return form == DurationForm::h_mm || form == DurationForm::hours || *seconds < seconds_per_hour ? seconds
                                                                                                    : std::nullopt;
  }
  const auto seconds = of_words(text);
  return seconds ? seconds : of_dressed_clock(text);
}

}  // namespace

const std::vector<std::string>& duration_form_names() {
  static const std::vector<std::string> names = {"seconds",      "minutes", "hours", "days",
                                                 "milliseconds", "h:mm",    "mm:ss"};
  return names;
}

std::optional<double> seconds_in(std::optional<DurationForm> form) {
  constexpr std::array<double, 5> seconds = {1, 60, seconds_per_hour, seconds_per_day, 1e-3};
  if (!form || *form >= DurationForm::h_mm) return std::nullopt;
  return seconds.at(static_cast<std::size_t>(*form));
}

std::optional<DurationForm> unit_word(std::string_view word) {
  if (is_one_of(word, {"s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "secondi", "segundos"}))
    return DurationForm::seconds;
  if (is_one_of(word, {"min", "mins", "mn", "minute", "minutes", "minuten", "minuti", "minutos"}))
    return DurationForm::minutes;
  if (is_one_of(word, {"h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas"}))
    return DurationForm::hours;
  if (is_one_of(word, {"d", "day", "days"})) return DurationForm::days;
  if (is_one_of(word, {"ms", "msec", "millis", "milliseconds"})) return DurationForm::milliseconds;
  return std::nullopt;
}

std::optional<double> to_duration(std::string_view text, std::optional<DurationForm> form) {
  constexpr std::size_t longest = 100;
  text = trim(text);
  if (text.size() > longest) return std::nullopt;
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const auto seconds = unsigned_duration(text, form);
  if (!seconds || !std::isfinite(*seconds)) return std::nullopt;
  return negative ? 0 - *seconds : *seconds;
}

std::optional<double> to_time_after_start(std::string_view text) {
  text = trim(text);
  const bool hour_alone = lower(text).ends_with('h') && is_digit(text.front());
  return hour_alone ? std::nullopt : to_duration(text);
}

bool has_open_parts(std::string_view text) {
  return std::count(text.begin(), text.end(), ':') == 1 && of_colons(text) >= seconds_per_hour;
}

void ColonEvidence::observe(std::string_view cell) {
  if (std::count(cell.begin(), cell.end(), ':') != 1) return;
  const double seconds = of_colons(cell).value_or(0);
  open_ = open_ || seconds >= seconds_per_hour;
  under_an_hour_ = under_an_hour_ || (seconds > 0 && seconds < seconds_per_hour);
  too_long_ = too_long_ || seconds >= 8 * seconds_per_hour;
}

}  // namespace tourloop::text
