#include "scenarios/files/data_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/names.hpp"
#include "scenarios/files/workbook/workbook.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::string sheet_titles(const std::vector<const Sheet*>& sheets) {
  std::vector<std::string> titles;
  titles.reserve(sheets.size());
  for (const Sheet* sheet : sheets) titles.push_back(text::quote(sheet->file.sheet));
  return text::some_of(titles);
}

const Sheet& named_sheet(const DataFile& data, const std::string& name) {
  if (!data.is_workbook()) throw InputError(data.place.says("this is no workbook, so it has no sheets; name none"));
  std::vector<std::string> titles;
  for (const Sheet& sheet : data.sheets) {
    if (text::folded(sheet.file.sheet) == text::folded(name)) return sheet;
    titles.push_back(sheet.file.sheet);
  }
  throw InputError(data.place.says(unknown_name("sheet", text::plain_excerpt(name), titles)));
}

const Sheet& suited_sheet(const DataFile& data, const SheetRating& rating, std::string_view option, Report& report) {
  std::vector<const Sheet*> shown;
  for (const Sheet& sheet : data.sheets) {
    if (!sheet.hidden && !sheet.file.text.empty()) shown.push_back(&sheet);
  }
  if (shown.size() < 2) return shown.empty() ? data.sheets.front() : *shown.front();
  std::vector<const Sheet*> best;
  int highest = 1;
  for (const Sheet* sheet : shown) {
    const int rated = rating(sheet->file);
    if (rated > highest) best.clear();
    if (rated >= highest) best.push_back(sheet);
    highest = std::max(highest, rated);
  }
  if (best.empty()) {
    throw InputError(data.place.says(fmt::format("the headings don't show which of the sheets {} is meant; give {}NAME",
                                                 sheet_titles(shown), option)));
  }
  if (best.size() > 1) {
    report.warn(data.place, fmt::format("of the sheets {}, only the first is read; choose with {}NAME",
                                        sheet_titles(best), option));
  }
  return *best.front();
}

}  // namespace

DataFile DataFile::of_text(TextFile file) {
  DataFile data{file.place, {}};
  data.sheets.push_back({std::move(file)});
  return data;
}

DataFile DataFile::of_bytes(std::string bytes, const Place& place, Report& report) {
  if (bytes.starts_with("PK\x03\x04")) return {place, read_workbook(std::move(bytes), place)};
  return of_text(decode_text(std::move(bytes), place, report));
}

DataFile DataFile::read(const std::string& path, std::size_t most_bytes, Report& report) {
  return of_bytes(read_file_bytes(path, most_bytes), place_of_path(path), report);
}

const TextFile& DataFile::choose(const std::optional<std::string>& named, const SheetRating& rating,
                                 std::string_view option, Report& report) const {
  const Sheet& chosen = named ? named_sheet(*this, *named) : suited_sheet(*this, rating, option, report);
  const Sheet& sheet = chosen.whole ? chosen.whole() : chosen;
  for (const std::string& doubt : sheet.doubts) report.warn(sheet.file.place, doubt);
  return sheet.file;
}

}  // namespace tourloop
