#pragma once

#include <cstddef>

#include "tourloop/error.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// Rises with a release in which a type that a plug-in sees has changed its layout. tourloop loads plug-ins of its own
/// number and of every earlier one.
inline constexpr int plugin_version = 3;

/// What the C function `tourloop_plugin` returns. The plug-in owns it, and stays loaded until the program ends.
struct Plugin {
  int version = plugin_version;                  ///< Comes first in every version.
  std::size_t entry_size = sizeof(PolicyEntry);  ///< Gives away a build with another standard library.
  void (*add_policies)(Registry& registry) = nullptr;
};

}  // namespace tourloop

/// Makes a shared library a plug-in. Write it once, outside any namespace, with a `void(tourloop::Registry&)`.
#define TOURLOOP_PLUGIN(function)                                                               \
  extern "C" __attribute__((visibility("default"))) const tourloop::Plugin* tourloop_plugin() { \
    static const tourloop::Plugin plugin{.add_policies = (function)};                           \
    return &plugin;                                                                             \
  }
