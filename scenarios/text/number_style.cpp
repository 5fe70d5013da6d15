#include "scenarios/text/number_style.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// The cell in plain form, if it is a number with this decimal mark.
std::optional<std::string> read_with(std::string_view cell, Decimal mark) {
  const std::array<std::string_view, 6> groupers = {
      mark == Decimal::point ? "," : ".", " ", "'", "\u2019", "\u00a0", "\u202f"};
  text::Scanner scanner(cell);
  std::string plain = scanner.take("-") || scanner.take("\u2212") ? "-" : "";
  if (plain.empty()) scanner.take("+");
  const auto take_digits = [&] {
    std::size_t count = 0;
    for (; const auto digit = scanner.digits(1, 1); ++count) plain += static_cast<char>('0' + *digit);
    return count;
  };
  const bool leading_zero = scanner.rest().starts_with('0');
  const std::size_t leading = take_digits();
  while (std::any_of(groupers.begin(), groupers.end(), [&](std::string_view each) { return scanner.take(each); })) {
    if (leading_zero || leading == 0 || leading > 3 || take_digits() != 3) return std::nullopt;
  }
  if (scanner.take(mark == Decimal::point ? "." : ",")) plain += '.';
  plain += scanner.rest();
  if (!text::to_number(plain) || (mark == Decimal::comma && scanner.rest().find('.') != std::string_view::npos)) {
    return std::nullopt;
  }
  return plain;
}

bool has_mark(std::string_view cell) {
  return std::ranges::any_of(cell, [](char letter) { return letter == '.' || letter == ','; });
}

/// The mark of a cell that is digits, one mark and digits, as nearly all of a large file are.
std::optional<Decimal> lone_mark(std::string_view cell) {
  constexpr std::size_t longest = 40;
  const auto* const mark = std::ranges::find_if_not(cell, text::is_digit);
  if (mark == cell.begin() || cell.end() - mark < 2 || cell.size() > longest) return std::nullopt;
  if ((*mark != '.' && *mark != ',') || !std::all_of(mark + 1, cell.end(), text::is_digit)) return std::nullopt;
  return *mark == '.' ? Decimal::point : Decimal::comma;
}

bool can_be_read_with(std::string_view cell, Decimal mark) {
  const auto written = lone_mark(cell);
  if (!written) return read_with(cell, mark).has_value();
  const bool may_group = cell.size() > 4 && cell.size() < 8 && cell[0] != '0' && !text::is_digit(cell[cell.size() - 4]);
  return written == mark || may_group;
}

}  // namespace

void NumberStyle::observe(std::string_view cell) {
  if (!has_mark(cell)) return;
  const bool as_point = can_be_read_with(cell, Decimal::point);
  const bool as_comma = can_be_read_with(cell, Decimal::comma);
  saw_point_ = saw_point_ || (as_point && !as_comma);
  saw_comma_ = saw_comma_ || (as_comma && !as_point);
}

std::optional<Decimal> NumberStyle::mark_for(std::string_view cell) const {
  if (stated_) return stated_;
  if (!has_mark(cell) || !can_be_read_with(cell, Decimal::comma)) return Decimal::point;
  if (!can_be_read_with(cell, Decimal::point)) return Decimal::comma;
  if (saw_point_ != saw_comma_) return saw_point_ ? Decimal::point : Decimal::comma;
  // Spreadsheets write semicolons where the comma is the decimal mark.
  const Decimal customary = separator_ == ';' ? Decimal::comma : Decimal::point;
  const Decimal written = cell.find(',') != std::string_view::npos ? Decimal::comma : Decimal::point;
  return written == customary && !saw_point_ ? std::optional(customary) : std::nullopt;
}

bool NumberStyle::is_ambiguous(std::string_view cell) const { return !mark_for(cell); }

std::string NumberStyle::plain(std::string_view cell) const {
  if (std::all_of(cell.begin(), cell.end(), text::is_digit)) return std::string(cell);
  const Decimal mark = mark_for(cell).value_or(Decimal::point);
  std::string number(cell);
  if (lone_mark(cell) != mark) return read_with(cell, mark).value_or(number);
  std::ranges::replace(number, ',', '.');
  return number;
}

std::string NumberStyle::ambiguity(std::string_view cell, std::string_view option) {
  return fmt::format("{0} could be {1} or {2}, and nothing in the file settles it; give {3}point or {3}comma",
                     text::quote(cell), read_with(cell, Decimal::point).value_or(""),
                     read_with(cell, Decimal::comma).value_or(""), option);
}

}  // namespace tourloop
