#pragma once

#include <string_view>

namespace tourloop {

/// Feeds `bytes` to the reader that `target` names: one of the folders in fuzz/seeds. Returns whether the reader
/// accepted them. Anything that it throws is a finding.
bool run_fuzz_target(std::string_view target, std::string_view bytes);

}  // namespace tourloop
