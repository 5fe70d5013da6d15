#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

/// libFuzzer's entry point. The variable TOURLOOP_FUZZ_TARGET names the reader, so that one program serves all.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("TOURLOOP_FUZZ_TARGET");
  tourloop::run_fuzz_target(target != nullptr ? target : "scenario", {reinterpret_cast<const char*>(data), size});
  return 0;
}
