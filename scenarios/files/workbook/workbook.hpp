#pragma once

#include <string_view>
#include <vector>

#include "scenarios/files/data_file.hpp"

namespace tourloop {

/// The worksheets of an .xlsx file (ECMA-376), at least one. Formulas give their saved values, and numbers that are
/// shown as dates or times are spelt as such. Throws InputError or LimitError.
std::vector<Sheet> read_workbook(std::string_view bytes, const Place& place);

}  // namespace tourloop
