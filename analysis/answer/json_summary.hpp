#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "analysis/runs/record.hpp"

namespace tourloop {

/// What `--json` prints and summary.json holds, ended by a newline. `resumed_days` is for a run that was resumed.
std::string summary_json(const RunRecord& record, const Results& results,
                         std::optional<std::int64_t> resumed_days = {});

}  // namespace tourloop
