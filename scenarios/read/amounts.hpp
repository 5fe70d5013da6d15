#pragma once

#include <string>

#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// Reads the amounts and capacities of one file, which must all have as many measures as the first.
class AmountReader {
 public:
  /// A number or a list of them. Empty where the field is missing, null or an empty list, and after a fault.
  Amount read(const Field& field);

 private:
  Amount first_;
  Place first_place_;
};

/// Whether any measure is above 0.
bool has_goods(const Amount& amount);

/// As a file has it: "70", or "[70, 1.5]".
std::string amount_text(const Amount& amount);

}  // namespace tourloop
