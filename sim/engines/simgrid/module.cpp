#include "sim/engines/simgrid/module.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "tourloop/error.hpp"

namespace tourloop {

void* simgrid_entry(const char* name) {
  void* module = dlopen(TOURLOOP_SIMGRID_MODULE, RTLD_LAZY | RTLD_LOCAL);
  void* entry = module == nullptr ? nullptr : dlsym(module, name);
  if (entry == nullptr) {
    throw Error(fmt::format("can't load the SimGrid engine, which is installed in lib/ beside bin/: {}", dlerror()));
  }
  return entry;
}

}  // namespace tourloop
