#include "scenarios/files/workbook/number_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "scenarios/time/date_time.hpp"
#include "scenarios/time/duration.hpp"

namespace tourloop {

NumberFormat::NumberFormat(unsigned id, std::string_view code) {
  if (code.empty()) {
    const auto within = [&](unsigned first, unsigned last) { return id >= first && id <= last; };
    // Those from 27 to 36 and from 50 to 58 are East Asian.
    time_ = within(18, 22) || within(32, 35) || within(45, 47) || within(55, 56);
    date_ = within(14, 17) || id == 22 || (!time_ && (within(27, 36) || within(50, 58)));
    elapsed_ = id == 46;
    return;
  }
  std::string symbols;
  std::string literal;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char letter = code[at];
    if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      const std::string inside = text::lower(code.substr(at + 1, end - at - 1));
      if (letter == '"') literal += inside;
      if (letter == '[' && !inside.empty() && inside.find_first_not_of("hms") == std::string::npos) {
        symbols += 'h';
        elapsed_ = true;
      }
      at = end;
    } else if (letter == '\\' || letter == '_' || letter == '*') {
      if (++at < code.size() && letter == '\\') literal += code[at];
    } else {
      symbols += letter;
    }
  }
  symbols = text::lower(symbols);
  time_ = symbols.find_first_of("hs") != std::string::npos;
  date_ = symbols.find_first_of(time_ ? "yd" : "ydm") != std::string::npos;
  elapsed_ = elapsed_ || (date_ && symbols.find('y') == std::string::npos);
  if (symbols.size() < 20 && symbols.find_first_not_of('0') == std::string::npos) padded_digits_ = symbols.size();
  if (text::unit_word(text::trim(literal))) unit_ = " " + std::string(text::trim(literal));
}

std::string NumberFormat::spell(double number, bool from_1904) const {
  constexpr double last_day = 2'958'465;
  constexpr int days_to_1904 = 1462;
  if ((date_ || time_) && number >= 0 && number <= last_day) {
    // Days that are saved with 15 digits are a little off the second.
    const double seconds = std::round(number * text::seconds_per_day * 100) / 100;
    // A time alone, or a duration; no round lies in the first weeks of the calendar.
    if (number < 40 && (time_ || number < 1)) return text::date_time_spelling({.clock = seconds});
    text::DateTime moment{.day = static_cast<int>(seconds / text::seconds_per_day) - text::spreadsheet_1970 +
                                 (from_1904 ? days_to_1904 : 0)};
    if (const double clock = std::fmod(seconds, text::seconds_per_day); time_ || clock > 0) moment.clock = clock;
    return text::date_time_spelling(moment);
  }
  std::string plain = fmt::format("{:.15g}", number);
  if (plain.size() < padded_digits_ && std::all_of(plain.begin(), plain.end(), text::is_digit))
    plain.insert(0, padded_digits_ - plain.size(), '0');
  // With three decimals, the point could be taken to group thousands.
  if (plain.size() > 4 && plain[plain.size() - 4] == '.') plain += '0';
  return plain + unit_;
}

}  // namespace tourloop
