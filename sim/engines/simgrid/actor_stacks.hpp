#pragma once

#include <cstddef>

namespace tourloop {

/// The stack for each of this many actors: SimGrid's usual 8 MiB, or less where the address space is limited. SimGrid
/// aborts when it can't have one, so this throws LimitError where not even 1 MiB each is to be had.
std::size_t actor_stack_bytes(std::size_t actors);

}  // namespace tourloop
