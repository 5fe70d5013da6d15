#pragma once

#include <algorithm>
#include <simgrid/s4u/Engine.hpp>
#include <string>
#include <vector>

namespace tourloop {

/// Each of `settings` is "key:value". They go through a command line, since the kind of context is fixed as the engine
/// is made. The engine is left for the end of the process to free, which is quicker than SimGrid's shutdown.
inline simgrid::s4u::Engine* new_simgrid_engine(const std::vector<std::string>& settings) {
  std::vector<std::string> words{"tourloop", "--log=root.threshold:error"};
  for (const std::string& setting : settings) words.push_back("--cfg=" + setting);
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  words.emplace_back("--cfg=contexts/factory:thread");
#endif
  std::vector<char*> argv(words.size() + 1, nullptr);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  auto argc = static_cast<int>(words.size());
  return new simgrid::s4u::Engine(&argc, argv.data());
}

}  // namespace tourloop
