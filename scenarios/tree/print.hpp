#pragma once

#include <string>

#include "scenarios/tree/node.hpp"

namespace tourloop {

/// A map as a person would lay it out: a line for each stop, row and window.
std::string print_yaml(const Node& map);

/// On one line.
std::string print_json(const Node& node);

}  // namespace tourloop
