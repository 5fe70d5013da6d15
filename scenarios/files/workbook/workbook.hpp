#pragma once

#include <string>
#include <vector>

#include "scenarios/files/data_file.hpp"

namespace tourloop {

/// The worksheets of an .xlsx file (ECMA-376), at least one. Formulas give their saved values, and numbers that are
/// shown as dates or times are spelt as such. Of a large sheet only the opening is unpacked, until it is chosen.
/// Throws InputError or LimitError.
std::vector<Sheet> read_workbook(std::string bytes, const Place& place);

}  // namespace tourloop
