#include "scenarios/tree/field.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/names.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

std::string what_stands(const Node& node) {
  if (node.is_null()) return "an empty value";
  if (node.is_scalar()) return text::quote(node.text());
  return node.is_list() ? "a list" : "a map";
}

}  // namespace

const Node& Field::node() const {
  static const Node missing;
  return node_ != nullptr ? *node_ : missing;
}

Field Field::called(std::string label) const {
  Field renamed = *this;
  renamed.label_ = std::move(label);
  return renamed;
}

Field Field::with_value(const Node& value) const {
  Field result = *this;
  result.node_ = &value;
  return result;
}

Field Field::unless_null() const {
  Field result = *this;
  if (node().is_null()) result.node_ = nullptr;
  return result;
}

std::string Field::labelled(std::string_view message) const {
  return label_.empty() ? std::string(message) : fmt::format("{}: {}", label_, message);
}

void Field::fault(std::string_view message) const { report_->fault(place_, labelled(message)); }

void Field::warn(std::string_view message) const { report_->warn(place_, labelled(message)); }

void Field::expected(std::string_view what) const {
  if (*this) fault(fmt::format("expected {}, not {}", what, what_stands(node())));
}

void Field::report_duplicate_keys() const {
  std::map<std::string_view, int> first_lines;
  for (const Node& key : node().keys()) {
    const auto [first, fresh] = first_lines.emplace(key.text(), key.place().line);
    if (fresh) continue;
    const std::string where = first->second > 0 ? fmt::format(" (first on line {})", first->second) : "";
    Field(key, label_, *report_).fault(fmt::format("duplicate key {}{}; keep one", text::quote(key.text()), where));
  }
}

bool Field::is_map_of(const std::vector<std::string>& known) const {
  if (!node().is_map()) {
    expected(fmt::format("a map with keys such as {}", text::some_of(known)));
    return false;
  }
  report_duplicate_keys();
  for (const Node& key : node().keys()) {
    if (std::find(known.begin(), known.end(), key.text()) != known.end()) continue;
    const auto close = report_->full() ? std::nullopt : closest_name(key.text().substr(0, limits::name_bytes), known);
    std::string remedy = close ? fmt::format(" (did you mean \"{}\"?)", *close)
                               : fmt::format("; the keys here are {}", fmt::join(known, ", "));
    if (key.text().find(':') != std::string::npos) remedy = "; put a space after the colon";
    Field(key, label_, *report_).fault(fmt::format("unknown key {}{}", text::quote(key.text()), remedy));
  }
  return true;
}

Field Field::operator[](std::string_view key) const {
  Field child = called(labelled(key));
  child.node_ = node().find(key);
  if (!child) return child;
  // The parser places an empty value at whatever follows it.
  child.place_ =
      child.node_->is_null() ? node().keys()[child.node_ - node().items().data()].place() : child.node_->place();
  return child;
}

Field Field::required(std::string_view key, std::string_view example) const {
  Field child = (*this)[key];
  if (!child && node().is_map()) fault(fmt::format("missing key \"{0}\"; add it, as in {0}: {1}", key, example));
  return child;
}

std::vector<Field> Field::items(std::string_view noun) const {
  std::vector<Field> result;
  if (!node().is_list()) {
    expected("a list");
    return result;
  }
  for (const Node& item : node().items()) {
    result.emplace_back(item, labelled(fmt::format("{} {}", noun, result.size() + 1)), *report_);
  }
  return result;
}

std::vector<Field> Field::one_or_more() const { return node().is_scalar() ? std::vector{*this} : items(); }

std::vector<std::pair<std::string, Field>> Field::named_entries() const {
  std::vector<std::pair<std::string, Field>> result;
  if (!node().is_map()) {
    expected("a map from names to values");
    return result;
  }
  report_duplicate_keys();
  for (std::size_t i = 0; i < node().keys().size(); ++i) {
    const auto key = Field(node().keys()[i], label_, *report_).name(limits::name_bytes);
    if (!key) continue;
    Field entry(node().items()[i], fmt::format("{} {}", label_, text::quote(*key)), *report_);
    entry.place_ = node().keys()[i].place();
    result.emplace_back(*key, std::move(entry));
  }
  return result;
}

std::optional<double> Field::number(Range range) const {
  const auto value = text::to_number(node().text());
  if (!value) {
    expected("a finite number, such as 12 or 0.5");
  } else if (*value < range.least) {
    fault(fmt::format("{} is too low; it must be at least {:g}", *value, range.least));
  } else if (*value > range.most) {
    fault(fmt::format("{} is too high; it can be at most {:g}", *value, range.most));
  } else {
    return value;
  }
  return std::nullopt;
}

std::optional<double> Field::whole_number(Range range) const {
  const auto value = number(range);
  if (!value || *value == std::floor(*value)) return value;
  expected("a whole number");
  return std::nullopt;
}

std::optional<bool> Field::truth() const {
  const std::string word = text::lower(node().text());
  if (word == "true" || word == "yes") return true;
  if (word == "false" || word == "no") return false;
  expected("true or false");
  return std::nullopt;
}

std::optional<std::string> Field::name(std::size_t most_bytes) const {
  const std::string& content = node().text();
  if (text::trim(content).empty()) {
    expected("a name (in quotes, if it has a colon or a comma, or is the word null)");
  } else if (std::any_of(content.begin(), content.end(), text::is_control) || !text::is_utf8(content)) {
    fault(fmt::format("{} holds a line break or another control character; remove it, or close the quote",
                      text::quote(content)));
  } else if (content.size() > most_bytes) {
    fault(fmt::format("{} is too long; shorten it to {} bytes", text::quote(content), most_bytes));
  } else {
    return content;
  }
  return std::nullopt;
}

std::optional<std::size_t> Field::choice(const std::vector<std::string>& choices) const {
  const auto found = std::find(choices.begin(), choices.end(), text::lower(node().text()));
  if (found != choices.end()) return found - choices.begin();
  expected(fmt::format("one of {}", fmt::join(choices, ", ")));
  return std::nullopt;
}

}  // namespace tourloop
