#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/text/text_file.hpp"

namespace tourloop {

/// A sheet of a workbook as CSV text, with a line for each row; or the whole of a text file.
struct Sheet {
  TextFile file;
  bool hidden = false;
  std::vector<std::string> doubts = {};  ///< Warnings for whoever reads it.
  /// Where `file` holds only the opening rows of a large sheet: unpacks all of it, once.
  std::function<const Sheet&()> whole = {};
};

/// How well a sheet suits a reader, by its opening rows; 0 for not at all.
using SheetRating = std::function<int(const TextFile&)>;

/// A text file, or a workbook.
struct DataFile {
  Place place;
  std::vector<Sheet> sheets;  ///< Never empty.

  static DataFile of_text(TextFile file);
  /// Tells the two by content. Throws InputError or LimitError.
  static DataFile of_bytes(std::string bytes, const Place& place, Report& report);
  /// "-" is standard input.
  static DataFile read(const std::string& path, std::size_t most_bytes, Report& report);

  [[nodiscard]] bool is_workbook() const { return !sheets.front().file.sheet.empty(); }

  /// The sheet that is `named`, else the only one, else the one that suits best, with a warning where several do.
  /// `option` is how the user names one, up to its value. Throws InputError.
  const TextFile& choose(const std::optional<std::string>& named, const SheetRating& rating, std::string_view option,
                         Report& report) const;
};

}  // namespace tourloop
