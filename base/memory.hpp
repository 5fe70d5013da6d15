#pragma once

#include <string>

namespace tourloop {

/// The bytes that this process can still take: the least of what the machine has free, what each control group above
/// the process leaves it, and what its own limits (ulimit -v and -d) do. `root` holds /proc and /sys.
double available_memory(const std::string& root = "");

/// "12 MB", "3.4 GB".
std::string bytes_text(double bytes);

/// Throws LimitError, with the estimate and `advice`, if `work` needs more than is available.
void require_memory(double bytes, const std::string& work, const std::string& advice);

/// Throws LimitError if memory is nearly gone. Work whose needs depend on the data calls this as it goes, so that it
/// ends with a message before the system kills it.
void require_headroom(const std::string& work, const std::string& advice);

}  // namespace tourloop
