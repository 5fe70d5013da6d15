#pragma once

#include <string>

#include "analysis/runs/record.hpp"

namespace tourloop {

/// report.html: one page that needs no other file and no network.
std::string report_html(const RunRecord& record, const Results& results);

}  // namespace tourloop
