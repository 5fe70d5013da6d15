#pragma once

#include <string>
#include <string_view>

namespace tourloop::testing {

/// A new, empty folder that is removed with all that it holds.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }
  /// Writes the bytes, making folders on the way, and returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;  // NOLINT(modernize-use-nodiscard)

 private:
  std::string path_;
};

/// Throws where the file can't be read.
std::string read_file(const std::string& path);

bool file_exists(const std::string& path);

}  // namespace tourloop::testing
