#pragma once

#include <pugixml.hpp>
#include <string_view>

// Programs give the same elements different prefixes, so these go by the rest of a name.

namespace tourloop::xml {

inline std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

inline bool is(pugi::xml_node node, std::string_view name) { return local_name(node.name()) == name; }

/// The first of this name; a null node where there is none.
inline pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return is(node, name); });
}

inline std::string_view attribute(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute each) { return local_name(each.name()) == name; }).value();
}

}  // namespace tourloop::xml
