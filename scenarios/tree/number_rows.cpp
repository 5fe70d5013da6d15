#include "scenarios/tree/number_rows.hpp"

#include <algorithm>
#include <optional>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// The length of the number or `null` that `rest` begins with; 0 for anything else.
std::size_t plain_cell_size(std::string_view rest) {
  if (rest.starts_with("null")) return 4;
  std::size_t size = rest.starts_with('-') ? 1 : 0;
  if (size >= rest.size() || !text::is_digit(rest[size])) return 0;
  const auto belongs = [](char letter) {
    return text::is_digit(letter) || letter == '.' || letter == 'e' || letter == 'E' || letter == '+' || letter == '-';
  };
  while (size < rest.size() && belongs(rest[size])) ++size;
  return size;
}

/// `rest` follows an opening bracket.
std::optional<std::string_view> inside_of_number_row(std::string_view rest) {
  constexpr std::size_t fewest_cells = 8;
  std::size_t at = 0;
  const auto skip_spaces = [&] {
    while (at < rest.size() && (rest[at] == ' ' || rest[at] == '\n')) ++at;
  };
  for (std::size_t cells = 1; cells <= limits::bracketed_items; ++cells, ++at) {
    skip_spaces();
    const std::size_t size = plain_cell_size(rest.substr(at));
    at += size;
    skip_spaces();
    if (size == 0 || at == rest.size()) break;
    if (rest[at] == ']' && cells >= fewest_cells) return rest.substr(0, at);
    if (rest[at] != ',') break;
  }
  return std::nullopt;
}

}  // namespace

std::vector<NumberRow> find_number_rows(std::string_view yaml) {
  std::vector<NumberRow> rows;
  // Any more are left to the limit on values.
  for (std::size_t at = yaml.find('['); at != std::string_view::npos && rows.size() <= limits::yaml_values;
       at = yaml.find('[', at + 1)) {
    if (const auto inside = inside_of_number_row(yaml.substr(at + 1))) rows.push_back({*inside});
  }
  return rows;
}

std::string emptied(std::string_view yaml, std::vector<NumberRow>& rows) {
  std::string rest;
  const char* next = yaml.data();
  for (NumberRow& row : rows) {
    rest.append(next, row.inside.data());
    row.offset = rest.size() - 1;
    rest.append(std::ranges::count(row.inside, '\n'), '\n');
    // The closing bracket keeps its line's indentation, as the row may stand in a block of text.
    if (const std::size_t line_end = row.inside.rfind('\n'); line_end != std::string_view::npos) {
      const std::string_view last_line = row.inside.substr(line_end + 1);
      rest.append(last_line.substr(0, last_line.find_first_not_of(' ')));
    }
    next = row.inside.data() + row.inside.size();
  }
  return rest.append(next, yaml.data() + yaml.size());
}

}  // namespace tourloop
