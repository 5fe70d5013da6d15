#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "scenarios/import/instance.hpp"
#include "scenarios/import/numbers.hpp"
#include "scenarios/import/tsplib_nodes.hpp"
#include "scenarios/read/amounts.hpp"

namespace tourloop {

/// Reads VRPLIB's capacities and amounts into an instance whose stops are still in the order of the file.
/// Its functions report to `unread`, and may throw InputError.
class TsplibLoadReader {
 public:
  /// The numbers of a section, or those after a keyword; nothing where the file lacks it.
  using Numbers = std::function<std::optional<NumberReader>(const std::string& key)>;

  TsplibLoadReader(Numbers numbers, const TsplibNodes& nodes, Instance& instance, Report& unread)
      : numbers_(std::move(numbers)), nodes_(nodes), instance_(instance), unread_(unread) {}

  /// CAPACITY, and CAPACITY_SECTION with a line for each vehicle.
  void read_capacities();
  /// DEMAND_SECTION or LINEHAUL_SECTION, and BACKHAUL_SECTION.
  void read_demands();
  /// For a section whose amounts are read elsewhere: reports a capacity that has several measures.
  void expect_one_measure(const std::string& key, const Place& place);

 private:
  Amount next_amount(NumberReader& numbers, std::size_t measures, const std::string& key);
  void read_by_node(NumberReader numbers, const std::string& key, Amount Stop::*part);

  Numbers numbers_;
  const TsplibNodes& nodes_;
  Instance& instance_;
  Report& unread_;
  AmountReader amounts_;
};

}  // namespace tourloop
