#include "base/format.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "base/controls.hpp"

namespace tourloop {
namespace {

std::string with_thousands(std::string number) {
  const std::size_t first_digit = number.starts_with('-') ? 1 : 0;
  for (std::size_t end = std::min(number.find('.'), number.size()); end > first_digit + 3; end -= 3) {
    number.insert(end - 3, ",");
  }
  return number;
}

}  // namespace

int decimals_for(double magnitude, int digits) {
  if (magnitude == 0 || !std::isfinite(magnitude)) return 0;
  return std::clamp(digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(magnitude)))), 0, 9);
}

double rounded_to_digits(double value, int digits) {
  return std::strtod(fmt::format("{:.{}g}", value, digits).c_str(), nullptr);
}

std::string fixed_text(double value, int decimals) {
  if (std::abs(value) >= 1e15) return fmt::format("{:.4g}", value);
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.starts_with('-') && text.find_first_of("123456789") == std::string::npos) text.erase(0, 1);
  return with_thousands(text);
}

std::string number_text(double value, int digits) {
  const int decimals = decimals_for(value, digits);
  std::string text = fixed_text(value, decimals);
  if (decimals == 0) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string count_text(std::int64_t count) { return with_thousands(std::to_string(count)); }

std::string count_text(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

std::string percent_text(double share) {
  const double percent = 100 * share;
  if (share == 0) return "0%";
  if (percent > 0 && percent < 0.1) return "<0.1%";
  if (percent > 99.9 && percent < 100) return ">99.9%";
  const bool near_an_end = percent < 9.95 || (percent > 99 && percent < 100);
  return fixed_text(percent, near_an_end ? 1 : 0) + "%";
}

std::string range_text(const std::vector<double>& values, std::string (*show)(double)) {
  const std::string least = show(*std::ranges::min_element(values));
  const std::string most = show(*std::ranges::max_element(values));
  return least == most ? least : least + " to " + most;
}

std::string list_text(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t control = control_size(text);
    shown += control > 0 ? ' ' : text.front();
    text.remove_prefix(std::max<std::size_t>(control, 1));
  }
  return shown;
}

int text_width(std::string_view text) {
  constexpr utf8proc_int32_t emoji_selector = 0xfe0f;
  int columns = 0;
  int cluster_columns = 0;
  utf8proc_int32_t before = -1;
  utf8proc_int32_t break_state = 0;
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const auto length =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
    if (length < 1) code = '?';
    text.remove_prefix(length < 1 ? 1 : length);
    // A letter with its accents, or emoji that are joined, take the room of the widest part. A flag is two letters.
    const bool joins = before >= 0 && !utf8proc_grapheme_break_stateful(before, code, &break_state);
    const bool ends_flag = joins && utf8proc_get_property(code)->boundclass == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR;
    if (!joins) columns += std::exchange(cluster_columns, 0);
    cluster_columns = std::max(cluster_columns, code == emoji_selector || ends_flag ? 2 : utf8proc_charwidth(code));
    before = code;
  }
  return columns + cluster_columns;
}

std::string padded(std::string_view text, int width) {
  return std::string(text) + std::string(std::max(width - text_width(text), 0), ' ');
}

std::string cut_to_width(std::string text, int width) {
  while (!text.empty() && text_width(text) > width) {
    while (text.size() > 1 && (static_cast<unsigned char>(text.back()) & 0xc0U) == 0x80U) text.pop_back();
    text.pop_back();
  }
  return text;
}

std::string wrapped(std::string_view text, std::string_view lead, int width) {
  const std::string words = printable(text);
  const int indent = text_width(lead);
  std::string lines(lead);
  int column = indent;
  for (std::size_t begin = 0; begin < words.size();) {
    const std::size_t end = std::min(words.find(' ', begin), words.size());
    const std::string_view word = std::string_view(words).substr(begin, end - begin);
    if (column > indent && column + 1 + text_width(word) > width) {
      lines += '\n';
      lines.append(indent, ' ');
      column = indent;
    } else if (begin > 0) {
      lines += ' ';
      ++column;
    }
    lines += word;
    column += text_width(word);
    begin = end + 1;
  }
  return lines + '\n';
}

std::string shell_word(std::string_view word) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%@";
  if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) return std::string(word);
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

std::string command_text(const std::vector<std::string>& arguments) {
  std::string text = "tourloop";
  for (const std::string& word : arguments) text += " " + shell_word(word);
  return text;
}

}  // namespace tourloop
