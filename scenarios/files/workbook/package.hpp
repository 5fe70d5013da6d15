#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "scenarios/report.hpp"

struct zip;

namespace tourloop {

/// The zip archive of a workbook. Its bytes must outlive it. Throws InputError or LimitError.
class Package {
 public:
  Package(std::string_view bytes, Place place);

  [[nodiscard]] bool has(const std::string& name) const;
  /// Unpacks and parses one part. All parts together stay within limits::workbook_bytes.
  pugi::xml_document part(const std::string& name);

  /// The elements that make a part long, such as the rows of a sheet.
  struct Items {
    std::string_view name;
    std::function<void(pugi::xml_node)> take;
    /// Asked now and then. Empty to read them all, and then the size that the part declares counts before it is read.
    std::function<bool()> are_enough = {};
  };
  /// The same, but hands over the items in order, and never holds many of them. They are children of the part's root,
  /// or of its child `parent`. Gives what stands around them, or nothing where they were enough before the end.
  std::optional<pugi::xml_document> part_with(const std::string& name, std::string_view parent, const Items& items);

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  void count_unpacked(const std::string& name, std::size_t bytes);
  bool parse(std::string_view text, unsigned options, pugi::xml_document& document) const;
  /// Takes the whole items out of `text`, if it can tell where they end.
  bool take_items(std::string& text, const Items& items) const;

  Place place_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::map<std::string, std::size_t> part_bytes_;  ///< The most that was unpacked of each.
  std::size_t unpacked_ = 0;
};

}  // namespace tourloop
