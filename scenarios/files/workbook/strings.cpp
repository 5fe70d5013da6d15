#include "scenarios/files/workbook/strings.hpp"

#include <utf8proc.h>

#include <array>
#include <charconv>

#include "scenarios/files/xml.hpp"

namespace tourloop {
namespace {

/// The UTF-16 code unit of an escape at the front of `rest`, which loses it.
std::optional<int> take_escape(std::string_view& rest) {
  if (rest.size() < 7 || rest[0] != '_' || (rest[1] != 'x' && rest[1] != 'X') || rest[6] != '_') return std::nullopt;
  unsigned unit = 0;
  if (std::from_chars(&rest[2], &rest[6], unit, 16).ptr != &rest[6]) return std::nullopt;
  rest.remove_prefix(7);
  return static_cast<int>(unit);
}

/// The character that `unit` begins; a pair of surrogates takes the next escape of `rest` too.
int escaped_code(int unit, std::string_view& rest) {
  constexpr int replacement = 0xfffd;
  if (unit < 0xd800 || unit >= 0xe000) return unit < ' ' || unit == 0x7f ? ' ' : unit;
  std::string_view ahead = rest;
  const int low = take_escape(ahead).value_or(0);
  if (unit >= 0xdc00 || low < 0xdc00 || low >= 0xe000) return replacement;
  rest = ahead;
  return 0x10000 + (unit - 0xd800) * 0x400 + (low - 0xdc00);
}

}  // namespace

std::string unescaped_cell(std::string_view written) {
  std::string result;
  while (!written.empty()) {
    if (const auto unit = take_escape(written)) {
      std::array<utf8proc_uint8_t, 4> bytes = {};
      result.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(escaped_code(*unit, written), bytes.data()));
    } else {
      result += written.front();
      written.remove_prefix(1);
    }
  }
  return result;
}

std::string string_item(pugi::xml_node item) {
  std::string all;
  for (const pugi::xml_node part : item) {
    if (xml::is(part, "t")) all += part.text().get();
    if (xml::is(part, "r")) all += xml::child(part, "t").text().get();
  }
  return unescaped_cell(all);
}

std::optional<std::string> SharedStrings::at(std::size_t index) const {
  if (index >= ends_.size()) return std::nullopt;
  const std::size_t begin = index > 0 ? ends_[index - 1] : 0;
  return all_.substr(begin, ends_[index] - begin);
}

}  // namespace tourloop
