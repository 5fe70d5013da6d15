#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tourloop {

/// Short texts one after another, as the cells of a matrix's row are: each takes 4 bytes beside its own, where a
/// std::string takes 32. Up to 4 GB in all.
class PackedTexts {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  /// Good until the next `push`.
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {letters_.data() + begin, ends_[index] - begin};
  }

  void push(std::string_view text) {
    letters_.append(text);
    ends_.push_back(static_cast<std::uint32_t>(letters_.size()));
  }
  void shrink_to_fit() {
    letters_.shrink_to_fit();
    ends_.shrink_to_fit();
  }

 private:
  std::string letters_;
  std::vector<std::uint32_t> ends_;
};

}  // namespace tourloop
