#include "scenarios/import/tsplib_loads.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/limits.hpp"

namespace tourloop {
namespace {

/// What a section's shape is told by.
struct SectionShape {
  std::size_t words = 0;
  std::size_t words_on_first_line = 0;
  std::string_view last_word;
};

SectionShape shape_of_section(NumberReader numbers) {
  SectionShape shape;
  for (int first_line = 0; !numbers.done(); ++shape.words) {
    if (shape.words == 0) first_line = numbers.place().line;
    shape.words_on_first_line += numbers.place().line == first_line ? 1 : 0;
    shape.last_word = numbers.next_word("a number");
  }
  return shape;
}

}  // namespace

void TsplibLoadReader::read_capacities() {
  if (auto numbers = numbers_("CAPACITY"))
    instance_.scenario.capacity = next_amount(*numbers, shape_of_section(*numbers).words, "CAPACITY");
  const std::string key = "CAPACITY_SECTION";
  auto numbers = numbers_(key);
  if (!numbers) return;
  const std::size_t measures = std::max<std::size_t>(shape_of_section(*numbers).words_on_first_line, 2) - 1;
  while (!numbers->done()) {
    const auto vehicle = static_cast<int>(numbers->next_whole("a vehicle's number", {1, limits::instance_stops}));
    if (!instance_.capacities.emplace(vehicle, next_amount(*numbers, measures, key)).second)
      unread_.fault(numbers->place(), fmt::format("vehicle {} comes twice in {}; keep one", vehicle, key));
  }
}

void TsplibLoadReader::read_demands() {
  auto demands = numbers_("DEMAND_SECTION");
  if (const auto linehauls = numbers_("LINEHAUL_SECTION")) {
    if (demands) unread_.fault(linehauls->place(), "LINEHAUL_SECTION is another name for DEMAND_SECTION; keep one");
    read_by_node(*linehauls, "LINEHAUL_SECTION", &Stop::deliver);
  }
  if (demands) read_by_node(*demands, "DEMAND_SECTION", &Stop::deliver);

  auto backhauls = numbers_("BACKHAUL_SECTION");
  if (!backhauls) return;
  // PyVRP's section has an amount for each node. LKH's lists the nodes whose demand is collected, and then -1.
  const SectionShape shape = shape_of_section(*backhauls);
  if (shape.last_word != "-1") return read_by_node(*backhauls, "BACKHAUL_SECTION", &Stop::collect);
  for (std::size_t listed = 1; listed < shape.words; ++listed) {
    Stop& stop = instance_.scenario.stops[nodes_.next(*backhauls, "a node of BACKHAUL_SECTION")];
    if (stop.collect.empty()) std::swap(stop.collect, stop.deliver);
  }
}

void TsplibLoadReader::expect_one_measure(const std::string& key, const Place& place) {
  const Node any = Node::number(0).placed(place);
  amounts_.read(Field(any, key, unread_));
}

Amount TsplibLoadReader::next_amount(NumberReader& numbers, std::size_t measures, const std::string& key) {
  Node list = Node::list();
  for (std::size_t measure = 0; measure < measures; ++measure)
    list.push(Node::word(std::string(numbers.next_word("an amount of " + key))));
  const Node node = (measures == 1 ? list.items().front() : list).placed(numbers.place());
  return amounts_.read(Field(node, key, unread_));
}

void TsplibLoadReader::read_by_node(NumberReader numbers, const std::string& key, Amount Stop::*part) {
  std::vector<Stop>& stops = instance_.scenario.stops;
  const std::size_t measures = std::max<std::size_t>(shape_of_section(numbers).words / stops.size(), 2) - 1;
  nodes_.read_each(key, numbers, unread_, [&](std::size_t node, NumberReader& row) {
    stops[node].*part = unless_zero(next_amount(row, measures, key));
  });
}

}  // namespace tourloop
