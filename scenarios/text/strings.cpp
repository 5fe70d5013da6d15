#include "scenarios/text/strings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>
#include <cmath>

namespace tourloop::text {
namespace {

constexpr std::array<std::string_view, 5> wide_spaces = {"\u00a0", "\u202f", "\u2009", "\u200b", "\ufeff"};

bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
bool is_ascii(char letter) { return static_cast<unsigned char>(letter) < 0x80; }

std::size_t space_at_front(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return is_blank(text.front()) ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::size_t space_at_back(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.back())) return is_blank(text.back()) ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (text.ends_with(space)) return space.size();
  }
  return 0;
}

/// Steps over one character; false where the bytes are not UTF-8.
bool skip_character(std::string_view::const_iterator& position, std::string_view::const_iterator end) {
  namespace utf = boost::locale::utf;
  const utf::code_point code = utf::utf_traits<char>::decode(position, end);
  return code != utf::illegal && code != utf::incomplete;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (const std::size_t size = space_at_front(text)) text.remove_prefix(size);
  while (const std::size_t size = space_at_back(text)) text.remove_suffix(size);
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

std::string_view take_word(std::string_view& rest) {
  while (const std::size_t size = space_at_front(rest)) rest.remove_prefix(size);
  std::size_t length = 0;
  while (length < rest.size() && space_at_front(rest.substr(length)) == 0) ++length;
  const std::string_view word = rest.substr(0, length);
  rest.remove_prefix(length);
  return word;
}

std::string plain_excerpt(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string result;
  std::string_view::const_iterator position = text.begin();
  while (position != text.end() && result.size() < longest) {
    const std::string_view::const_iterator begin = position;
    if (!skip_character(position, text.end())) {
      result += '?';
    } else if (is_control(*begin)) {
      result += ' ';
    } else {
      result.append(begin, position);
    }
  }
  return result + (position == text.end() ? "" : "...");
}

std::string quote(std::string_view text) { return '"' + plain_excerpt(text) + '"'; }

std::string some_of(const std::vector<std::string>& items) {
  constexpr std::size_t most_shown = 8;
  std::string result;
  for (std::size_t i = 0; i < std::min(items.size(), most_shown); ++i) result += (i == 0 ? "" : ", ") + items[i];
  if (items.size() > most_shown) result += fmt::format(" and {} more", items.size() - most_shown);
  return result;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || !std::isfinite(value)) return std::nullopt;
  return value + 0.0;  // Turns -0 into 0.
}

double rounded(double value, int digits) { return to_number(fmt::format("{:.{}g}", value, digits)).value_or(value); }

bool is_utf8(std::string_view text) {
  for (std::string_view::const_iterator position = text.begin(); position != text.end();) {
    if (is_ascii(*position)) {
      ++position;
    } else if (!skip_character(position, text.end())) {
      return false;
    }
  }
  return true;
}

}  // namespace tourloop::text
