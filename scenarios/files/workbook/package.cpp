#include "scenarios/files/workbook/package.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <new>
#include <utility>

#include "scenarios/files/xml.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The name in the tag that opens at `at`; empty for a closing tag.
std::string_view tag_at(std::string_view text, std::size_t at) {
  text = text.substr(at + 1, 100);
  return text.substr(0, text.find_first_of(" \t\r\n/>"));
}

void hand_over(pugi::xml_node parent, const Package::Items& items) {
  for (const pugi::xml_node item : parent) {
    if (xml::is(item, items.name)) items.take(item);
  }
}

}  // namespace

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

void Package::count_unpacked(const std::string& name, std::size_t bytes) {
  std::size_t& counted = part_bytes_[name];
  if (bytes <= counted) return;
  if (bytes - counted > limits::workbook_bytes - unpacked_)
    past_limit(place_, limits::workbook_bytes >> 20U, "MB in a workbook once it is unpacked");
  unpacked_ += bytes - std::exchange(counted, bytes);
}

bool Package::parse(std::string_view text, unsigned options, pugi::xml_document& document) const {
  if (static_cast<std::size_t>(std::count(text.begin(), text.end(), '<')) > limits::xml_tags)
    past_limit(place_, limits::xml_tags, "tags in one piece of a workbook");
  return document.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single | options);
}

bool Package::take_items(std::string& text, const Items& items) const {
  const std::string_view all = text;
  std::size_t begin = all.find('<');
  while (begin != std::string::npos && xml::local_name(tag_at(all, begin)) != items.name)
    begin = all.find('<', begin + 1);
  if (begin == std::string::npos) return false;
  const std::string closing = fmt::format("</{}>", tag_at(all, begin));
  const std::size_t last = all.rfind(closing);
  if (last == std::string::npos || last < begin) return false;
  const std::size_t size = last + closing.size() - begin;
  // A cut within a comment leaves no valid XML, and is tried again further on.
  pugi::xml_document piece;
  if (!parse(all.substr(begin, size), pugi::parse_fragment, piece)) return false;
  hand_over(piece.root(), items);
  text.erase(begin, size);
  return true;
}

pugi::xml_document Package::part(const std::string& name) { return std::move(*part_with(name, {}, {})); }

std::optional<pugi::xml_document> Package::part_with(const std::string& name, std::string_view parent,
                                                     const Items& items) {
  constexpr std::size_t piece_bytes = std::size_t{1} << 18U;
  zip_stat_t entry = {};
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) refuse(text::quote(name) + " is missing");
  if (!items.are_enough) count_unpacked(name, entry.size);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                               zip_fclose);
  const auto unpack = [&](char* into, std::size_t asked, std::size_t expected) {
    if (file && zip_fread(file.get(), into, asked) == static_cast<zip_int64_t>(expected)) return;
    count_unpacked(name, entry.size);
    refuse(text::quote(name) + " can't be unpacked");
  };

  // No more is unpacked than the archive declares.
  std::string content;
  for (std::size_t done = 0; done < entry.size;) {
    if (done > 0 && items.take && take_items(content, items) && items.are_enough && items.are_enough())
      return std::nullopt;
    const std::size_t size = std::min<std::size_t>(entry.size - done, std::max(piece_bytes, content.size()));
    count_unpacked(name, done += size);
    content.resize(content.size() + size);
    unpack(&content[content.size() - size], size, size);
  }
  // Asking for one more byte has the checksum tested.
  char beyond = 0;
  unpack(&beyond, 1, 0);
  pugi::xml_document document;
  if (!parse(content, 0, document)) refuse(text::quote(name) + " is not valid XML");
  const pugi::xml_node root = document.document_element();
  if (items.take) hand_over(parent.empty() ? root : xml::child(root, parent), items);
  return document;
}

void Package::refuse(std::string_view cause) const {
  throw InputError(place_.says(
      fmt::format("this is not a whole .xlsx workbook: {}; save it again as .xlsx, or save the sheet as CSV", cause)));
}

}  // namespace tourloop
