#pragma once

namespace tourloop {

/// An entry of actor.hpp by its name. Loads the module, and throws Error where that fails.
void* simgrid_entry(const char* name);

}  // namespace tourloop
