#include "scenarios/read/stop_names.hpp"

#include "base/names.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// A whole number without the zeros that spreadsheets take off its front and data frames put after a point.
std::string bare_digits(std::string name) {
  const std::size_t point = std::min(name.find_first_of(".,"), name.size());
  const bool whole = point > 0 && name.find_first_not_of("0123456789") >= point && name.size() - point < 4 &&
                     name.find_first_not_of('0', point + 1) == std::string::npos;
  if (!whole) return name;
  name.resize(point);
  return name.substr(std::min(name.find_first_not_of('0'), point - 1));
}

}  // namespace

StopNames::StopNames(const std::vector<Stop>& stops, const std::vector<std::string>& ids) {
  const auto enter = [](Index& index, const std::string& spelling, int stop) {
    const auto [entry, fresh] = index.emplace(spelling, stop);
    if (!fresh) entry->second.reset();
  };
  for (const Stop& stop : stops) {
    const int index = static_cast<int>(names_.size());
    names_.push_back(stop.name);
    exact_.emplace(stop.name, index);
    enter(folded_, text::folded(stop.name), index);
    enter(numbered_, bare_digits(text::folded(stop.name)), index);
    if (ids.size() == stops.size() && !text::means_no_value(ids[index]))
      enter(ids_, bare_digits(text::folded(ids[index])), index);
  }
}

std::optional<int> StopNames::match(std::string_view name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  if (name.size() > 4 * limits::name_bytes) return std::nullopt;
  std::string spelling = text::folded(name);
  if (const auto found = folded_.find(spelling); found != folded_.end()) return found->second;
  spelling = bare_digits(std::move(spelling));
  if (const auto found = numbered_.find(spelling); found != numbered_.end()) return found->second;
  const auto found = ids_.find(spelling);
  return found != ids_.end() ? found->second : std::nullopt;
}

std::optional<int> StopNames::read(const Field& field) const {
  const auto name = field.name(limits::name_bytes);
  // With no stops, that fault says it all.
  if (!name || names_.empty()) return std::nullopt;
  if (const auto found = exact_.find(*name); found != exact_.end()) return found->second;
  field.fault(field.report().full() ? "unknown stop" : unknown_name("stop", *name, names_));
  return std::nullopt;
}

}  // namespace tourloop
