#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/runs/record.hpp"
#include "tourloop/study.hpp"

namespace tourloop {

class OutFolder;

struct Study::Contents {
  RunRecord record;
  std::vector<std::string> warnings = {};
  std::optional<std::int64_t> resumed_days = {};
  Results results = {};
};

/// Works out the results, and writes them to `folder` where there is one.
Study conclude(Study::Contents contents, OutFolder* folder);

}  // namespace tourloop
