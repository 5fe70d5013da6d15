#include "scenarios/import/tsplib_nodes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "scenarios/import/instance.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

TsplibNodes::TsplibNodes(std::string_view coordinates, std::size_t size) : labels_(size) {
  std::vector<std::string> numbers;
  std::vector<std::string> labels;
  Report unused;
  while (!coordinates.empty() && numbers.size() <= size) {
    NumberReader line(text::take_line(coordinates), {}, unused);
    if (line.done()) continue;
    numbers.emplace_back(line.next_word("a number"));
    std::string_view words;
    while ((words = line.take_words()).empty() && !line.done()) line.next_word("a number");
    labels.push_back(label_from(words));
  }
  const auto is_whole = [](const std::string& number) { return std::ranges::all_of(number, text::is_digit); };
  const auto is_usual = [&](const std::string& number) {
    const double value = text::to_number(number).value_or(0);
    return value >= 1 && value <= static_cast<double>(size);
  };
  const bool lists_all = numbers.size() == size && std::ranges::all_of(numbers, is_whole) &&
                         std::set(numbers.begin(), numbers.end()).size() == size;
  const bool has_own = lists_all && !std::ranges::all_of(numbers, is_usual);
  for (std::size_t node = 0; node < size; ++node) {
    numbers_.push_back(has_own ? numbers[node] : std::to_string(node + 1));
    if (has_own) own_.emplace(numbers[node], node);
    if (lists_all) labels_[has_own ? node : std::stoul(numbers[node]) - 1] = labels[node];
  }
}

std::optional<std::size_t> TsplibNodes::with_own_number(const std::string& number) const {
  const auto found = own_.find(number);
  return found == own_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t TsplibNodes::next(NumberReader& numbers, std::string_view what) const {
  if (!has_own_numbers()) return numbers.next_whole(what, {1, static_cast<double>(numbers_.size())}) - 1;
  const std::string word(numbers.next_word(what));
  if (const auto node = with_own_number(word)) return *node;
  throw InputError(numbers.place().says(fmt::format("{}: NODE_COORD_SECTION has no node {}", what, text::quote(word))));
}

void TsplibNodes::read_each(const std::string& key, NumberReader numbers, Report& report,
                            const std::function<void(std::size_t node, NumberReader&)>& read) const {
  std::vector<bool> given(numbers_.size());
  for (std::size_t row = 0; row < given.size(); ++row) {
    const std::size_t node = next(numbers, "a node's number");
    if (given[node]) report.fault(numbers.place(), fmt::format("node {} comes twice in {}; keep one", node + 1, key));
    given[node] = true;
    read(node, numbers);
    if (key == "NODE_COORD_SECTION") numbers.take_words();
  }
  numbers.expect_end("the last node of " + key);
}

}  // namespace tourloop
