#include "scenarios/read/amounts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {

Amount AmountReader::read(const Field& field) {
  if (!field.unless_null()) return {};
  if (field.node().is_map()) {
    field.expected("a number, or a list with one for each measure, such as [120, 0.5]");
    return {};
  }
  if (field.node().items().size() > limits::measures) {
    field.fault(fmt::format("it has {} measures; keep at most {}", field.node().items().size(), limits::measures));
    return {};
  }
  const std::vector<Field> items = field.one_or_more();
  Amount amount;
  for (const Field& item : items) {
    if (const auto value = item.number({0, limits::amount})) amount.push_back(*value);
  }
  if (amount.empty() || amount.size() < items.size()) return {};
  if (first_.empty()) {
    first_ = amount;
    first_place_ = field.place();
  }
  if (amount.size() == first_.size()) return amount;
  const bool has_line = first_place_.line > 0 && first_place_.source == field.place().source;
  field.fault(fmt::format("it has {}, but {}{} has {}; give every amount and capacity the same measures",
                          text::counted(amount.size(), "measure"), amount_text(first_),
                          has_line ? fmt::format(" on line {}", first_place_.line) : " elsewhere", first_.size()));
  return {};
}

bool has_goods(const Amount& amount) {
  return std::ranges::any_of(amount, [](double measure) { return measure > 0; });
}

std::string amount_text(const Amount& amount) {
  const std::string measures = fmt::format("{:.13g}", fmt::join(amount, ", "));
  return amount.size() == 1 ? measures : "[" + measures + "]";
}

}  // namespace tourloop
