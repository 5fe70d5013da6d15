#pragma once

#include <cstddef>
#include <memory>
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

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  Place place_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace tourloop
