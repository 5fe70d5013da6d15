#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "scenarios/text/number_style.hpp"
#include "scenarios/text/text_file.hpp"
#include "scenarios/tree/field.hpp"

namespace tourloop {

struct NamedFile {
  TextFile file;
  std::optional<Decimal> decimal;
};

/// Reads the file that a scenario names, as `PATH` or `{file: PATH, decimal: comma}`. Reports one that it can't read.
std::optional<NamedFile> read_named_file(const Field& field, const std::string& folder, std::size_t most_bytes);

}  // namespace tourloop
