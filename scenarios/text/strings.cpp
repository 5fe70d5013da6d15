#include "scenarios/text/strings.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <memory>

#include "base/controls.hpp"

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

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

/// The bytes of the first character; 0 where they are not UTF-8.
std::size_t character_size(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return 1;
  utf8proc_int32_t code = 0;
  return std::max<utf8proc_ssize_t>(utf8proc_iterate(bytes_of(text), std::ssize(text), &code), 0);
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (const std::size_t size = space_at_front(text)) text.remove_prefix(size);
  while (const std::size_t size = space_at_back(text)) text.remove_suffix(size);
  return text;
}

bool means_no_value(std::string_view cell) {
  return cell.size() < 6 && is_one_of(lower(cell), {"", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "<na>",
                                                    "nan", "nat", "null", "none", "\\n", "#n/a"});
}

bool is_formula_error(std::string_view cell) {
  if (!cell.starts_with('#')) return cell.size() == 7 && cell.starts_with("Err:5");
  const auto is_small = [](char letter) { return letter == ' ' || (letter >= 'a' && letter <= 'z'); };
  return is_one_of(cell, {"#N/A", "#NV", "#N/D"}) ||
         (cell.size() > 4 && !is_digit(cell[1]) && (cell.ends_with('!') || cell.ends_with('?')) &&
          std::none_of(cell.begin(), cell.end(), is_small));
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string folded(std::string_view name) {
  if (std::all_of(name.begin(), name.end(), is_ascii)) return lower(single_spaced(name));
  constexpr int options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE;
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(bytes_of(name), std::ssize(name), &mapped, static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  return single_spaced(size < 0 ? name : std::string_view(reinterpret_cast<const char*>(mapped), size));
}

std::string single_spaced(std::string_view text) {
  std::string result;
  for (text = trim(text); !text.empty();) result.append(result.empty() ? "" : " ").append(take_word(text));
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
  while (!text.empty() && result.size() < longest) {
    const std::size_t size = character_size(text);
    result += size == 0 ? "?" : control_size(text) > 0 ? " " : text.substr(0, size);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result + (text.empty() ? "" : "...");
}

std::string quote(std::string_view text) { return '"' + plain_excerpt(text) + '"'; }

std::string FirstFew::listed() const {
  return count_ > most_shown ? fmt::format("{} and {} more", shown_, count_ - most_shown) : shown_;
}

std::string some_of(const std::vector<std::string>& items) {
  FirstFew few;
  for (const std::string& item : items) few.add([&] { return item; });
  return few.listed();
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

double rounded(double value, int digits) {
  std::array<char, 32> room{};
  const auto [end, error] = std::to_chars(room.begin(), room.end(), value, std::chars_format::scientific, digits - 1);
  return error == std::errc{} ? to_number({room.begin(), end}).value_or(value) : value;
}

std::size_t utf8_length(std::string_view text) {
  std::size_t length = 0;
  while (const std::size_t size = character_size(text.substr(length))) length += size;
  return length;
}

}  // namespace tourloop::text
