#pragma once

#include <mutex>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "tourloop/listener.hpp"

namespace tourloop {

/// One task's progress, as the mean of that of its parts, which may run on several threads.
class SharedProgress {
 public:
  SharedProgress(Progress progress, std::string task, std::size_t parts)
      : progress_(std::move(progress)), task_(std::move(task)), done_(parts) {}

  void report(std::size_t part, double done) {
    if (!progress_) return;
    const std::lock_guard lock(mutex_);
    done_[part] = done;
    progress_(task_, std::accumulate(done_.begin(), done_.end(), 0.0) / static_cast<double>(done_.size()));
  }

 private:
  Progress progress_;
  std::string task_;
  std::mutex mutex_;
  std::vector<double> done_;
};

}  // namespace tourloop
