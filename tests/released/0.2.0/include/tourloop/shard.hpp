#pragma once

namespace tourloop {

/// Part `index`, from 1, of `count` parts of the days.
struct Shard {
  int index = 1;
  int count = 1;
  bool operator==(const Shard&) const = default;
};

}  // namespace tourloop
