#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "scenarios/files/data_file.hpp"
#include "scenarios/files/workbook/number_format.hpp"
#include "scenarios/files/workbook/package.hpp"
#include "scenarios/files/workbook/strings.hpp"

namespace tourloop {

/// What the sheets of a workbook share.
struct Workbook {
  Package package;
  Place place;
  SharedStrings strings = {};
  std::vector<NumberFormat> formats = {};
  bool from_1904 = false;
  bool awaits_calculation = false;  ///< Whether the program that wrote it asks for its formulas to be worked out.
  std::size_t text_bytes = 0;       ///< Of the sheets that were read.
};

enum class SheetExtent { opening, whole };

/// Fills in the text and the doubts of `sheet` from the workbook's `part`. Gives whether that is all of it, as the
/// opening of a small sheet is. Throws InputError or LimitError.
bool read_sheet(Workbook& book, const std::string& part, SheetExtent extent, Sheet& sheet);

inline bool is_set(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

}  // namespace tourloop
