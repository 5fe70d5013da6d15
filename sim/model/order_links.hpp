#pragma once

#include <functional>
#include <vector>

#include "tourloop/scenario.hpp"

// The keys that put one stop before another: `after`, `loaded_at` and `unloaded_at`.

namespace tourloop {

/// One such link, as a file has it.
struct OrderLink {
  const char* key = "";
  int owner = 0;  ///< The stop that has the key.
  int named = 0;
  bool owner_is_later = true;

  [[nodiscard]] int earlier() const { return owner_is_later ? named : owner; }
  [[nodiscard]] int later() const { return owner_is_later ? owner : named; }
};

/// Those that stop number `owner` has. Where two of its keys say the same, the first stands for both.
std::vector<OrderLink> order_links(const std::vector<Stop>& stops, int owner);

/// For a stop that moves to another list. Its `place` is left to the caller.
void renumber_order_links(Stop& stop, const std::function<int(int)>& new_number);

void clear_order_links(Stop& stop);

}  // namespace tourloop
