#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// Files that outlast a kill. Every failure is an Error that names the file and the system's reason.

namespace tourloop {

class File {
 public:
  enum class Mode { read, write };

  /// To write, it is created where it is missing, and writes go to its end.
  File(std::string path, Mode mode);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] std::int64_t size() const;
  /// Throws where the file ends before that.
  [[nodiscard]] std::string read(std::int64_t offset, std::int64_t length) const;
  void append(std::string_view bytes) const;
  void truncate(std::int64_t length) const;
  /// Returns once the disk has all that was written.
  void sync() const;
  /// False where another process holds the lock. It ends with this object or this process.
  [[nodiscard]] bool try_lock() const;

 private:
  std::string path_;
  int descriptor_;
};

bool path_exists(const std::string& path);
std::string read_whole(const std::string& path);
/// The file appears whole or not at all: it is written under another name in `scratch_folder`, then moved.
void write_whole(const std::string& path, std::string_view bytes, const std::string& scratch_folder);
void move_file(const std::string& from, const std::string& to);
/// A file that is missing already is no fault.
void remove_file(const std::string& path);
void make_folders(const std::string& path);
std::vector<std::string> names_in(const std::string& folder);
bool same_file(const std::string& a, const std::string& b);

}  // namespace tourloop
