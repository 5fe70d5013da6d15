#include "sim/engines/simgrid/actor_stacks.hpp"

#include <fmt/format.h>
#include <sys/mman.h>

#include "tourloop/error.hpp"

namespace tourloop {
namespace {

bool can_map(std::size_t bytes) {
  void* const room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

}  // namespace

std::size_t actor_stack_bytes(std::size_t actors) {
  constexpr std::size_t mebibyte = std::size_t{1} << 20U;
  // For guard pages, and all else that the simulation allocates.
  const std::size_t spare = 32 * mebibyte + actors * mebibyte / 8;
  for (std::size_t stack = 8 * mebibyte; stack >= mebibyte; stack /= 2) {
    if (can_map(actors * stack + spare)) return stack;
  }
  throw LimitError(
      fmt::format("SimGrid needs {} MiB more of address space for this fleet; raise the limit (ulimit -v), "
                  "or use fewer vehicles or threads",
                  actors + spare / mebibyte));
}

}  // namespace tourloop
