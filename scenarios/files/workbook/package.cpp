#include "scenarios/files/workbook/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <new>
#include <utility>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

Package::Package(std::string_view bytes, Place place) : place_(std::move(place)), archive_(nullptr, zip_discard) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  refuse("its archive can't be opened");
}

bool Package::has(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

pugi::xml_document Package::part(const std::string& name) {
  zip_stat_t entry = {};
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) refuse(text::quote(name) + " is missing");
  if (entry.size > limits::workbook_bytes - unpacked_)
    past_limit(place_, limits::workbook_bytes >> 20U, "MB in a workbook once it is unpacked");
  unpacked_ += entry.size;

  // No more is unpacked than the archive declares. Asking for one more byte has the checksum tested.
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                               zip_fclose);
  std::string content(entry.size, '\0');
  char beyond = 0;
  if (!file || zip_fread(file.get(), content.data(), content.size()) != std::ssize(content) ||
      zip_fread(file.get(), &beyond, 1) != 0) {
    refuse(text::quote(name) + " can't be unpacked");
  }
  if (static_cast<std::size_t>(std::count(content.begin(), content.end(), '<')) > limits::xml_tags)
    past_limit(place_, limits::xml_tags, "tags in one part of a workbook");
  pugi::xml_document document;
  if (!document.load_buffer(content.data(), content.size(), pugi::parse_default | pugi::parse_ws_pcdata_single))
    refuse(text::quote(name) + " is not valid XML");
  return document;
}

void Package::refuse(std::string_view cause) const {
  throw InputError(place_.says(
      fmt::format("this is not a whole .xlsx workbook: {}; save it again as .xlsx, or save the sheet as CSV", cause)));
}

}  // namespace tourloop
