#pragma once

#include <cstddef>
#include <string>

#include "scenarios/report.hpp"

namespace tourloop {

/// A file's content as UTF-8 with "\n" line ends, and without a byte-order mark.
struct TextFile {
  Place place;
  std::string text;
  std::string sheet = {};  ///< Its name, where the text is a sheet of a workbook, with commas between the cells.
};

/// What stands in a sheet's text for a formula that no spreadsheet program has worked out.
inline constexpr const char* unsaved_formula = "#FORMULA (open and save the workbook to give it a value)";

/// Decodes UTF-8, UTF-16 and UTF-32; anything else is taken for Windows-1252, with a warning.
/// Throws InputError for bytes that are not text.
TextFile decode_text(std::string bytes, const Place& place, Report& report);

/// How messages name the file at `path`.
Place place_of_path(const std::string& path);
std::string read_file_bytes(const std::string& path, std::size_t most_bytes);

/// Reads and decodes a file; "-" is standard input. Throws InputError, or LimitError past `most_bytes`.
TextFile read_text_file(const std::string& path, std::size_t most_bytes, Report& report);

/// Whether `path` is a pipe or a device, which reading might wait on for ever.
bool is_stream(const std::string& path);

}  // namespace tourloop
