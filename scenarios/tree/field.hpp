#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "scenarios/report.hpp"
#include "scenarios/tree/node.hpp"

namespace tourloop {

struct Range {
  double least = 0;
  double most = 0;
};

/// A node, or the lack of one, on its way to becoming a typed value. A reading that fails reports a fault with the
/// place and the path of keys, and gives nothing; so does a missing field, without the fault.
class Field {
 public:
  Field(const Node& node, std::string label, Report& report)
      : node_(&node), place_(node.place()), label_(std::move(label)), report_(&report) {}

  explicit operator bool() const { return node_ != nullptr; }
  /// A null node where the field is missing.
  [[nodiscard]] const Node& node() const;
  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] Report& report() const { return *report_; }
  /// The same field under another name in messages.
  [[nodiscard]] Field called(std::string label) const;
  /// The same field with another value, which must outlive it.
  [[nodiscard]] Field with_value(const Node& value) const;
  /// The same field, but missing where it is null.
  [[nodiscard]] Field unless_null() const;

  void fault(std::string_view message) const;
  void warn(std::string_view message) const;
  /// The fault `expected a list, not "abc"`.
  void expected(std::string_view what) const;

  /// Whether this is a map. Reports its duplicate keys, and those that are not `known`.
  [[nodiscard]] bool is_map_of(const std::vector<std::string>& known) const;
  Field operator[](std::string_view key) const;
  /// Reports a missing key, with an `example` of its value.
  [[nodiscard]] Field required(std::string_view key, std::string_view example) const;
  /// The items of a list, called "`noun` 1" and so on.
  [[nodiscard]] std::vector<Field> items(std::string_view noun = "item") const;
  /// Like `items`, but a lone scalar counts as a list of one.
  [[nodiscard]] std::vector<Field> one_or_more() const;
  /// The entries of a map whose keys are names that the user chose.
  [[nodiscard]] std::vector<std::pair<std::string, Field>> named_entries() const;

  [[nodiscard]] std::optional<double> number(Range range) const;
  [[nodiscard]] std::optional<double> whole_number(Range range) const;
  [[nodiscard]] std::optional<bool> truth() const;
  /// Text on one line, not blank.
  [[nodiscard]] std::optional<std::string> name(std::size_t most_bytes) const;
  /// The index of the value among `choices`.
  [[nodiscard]] std::optional<std::size_t> choice(const std::vector<std::string>& choices) const;

 private:
  [[nodiscard]] std::string labelled(std::string_view message) const;
  void report_duplicate_keys() const;

  const Node* node_;
  Place place_;
  std::string label_;
  Report* report_;
};

}  // namespace tourloop
