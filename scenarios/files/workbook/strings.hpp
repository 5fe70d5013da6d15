#pragma once

#include <cstddef>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace tourloop {

/// A workbook's text with the characters that its escapes, such as _x0020_, stand for. ASCII's controls become spaces.
std::string unescaped_cell(std::string_view written);

/// The runs of a string, without phonetic guides.
std::string string_item(pugi::xml_node item);

/// The texts that cells refer to by number.
class SharedStrings {
 public:
  void add(pugi::xml_node item) {
    all_ += string_item(item);
    ends_.push_back(all_.size());
  }
  [[nodiscard]] bool empty() const { return ends_.empty(); }
  [[nodiscard]] std::optional<std::string> at(std::size_t index) const;

 private:
  std::string all_;
  std::vector<std::size_t> ends_;
};

}  // namespace tourloop
