// Files that appear whole or not at all.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <ewlat/core/error.hpp>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

namespace ewlat {
namespace detail {

/// A file that is written under the name NAME.part, and takes its own only once it is whole and on the disk.
class Draft {
 public:
  explicit Draft(std::filesystem::path target) : target_(std::move(target)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { std::remove(path().c_str()); }

  [[nodiscard]] std::string path() const { return target_.string() + ".part"; }

  void commit() const {
    if (!sync(path()) || std::rename(path().c_str(), target_.c_str()) != 0) fail();
    sync(std::filesystem::absolute(target_).parent_path());
  }

  [[noreturn]] void fail() const {
    throw WriteError(text(target_.string(), " could not be written (", std::strerror(errno),
                          "); any earlier file of that name is unchanged"));
  }

 private:
  static bool sync(const std::filesystem::path& path) {
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool synced = descriptor >= 0 && (::fsync(descriptor) == 0 || errno == EINVAL);
    if (descriptor >= 0) ::close(descriptor);
    return synced;
  }

  std::filesystem::path target_;
};

}  // namespace detail

/// Writes a file, so that a crash leaves the old one or the new one. Throws WriteError.
inline void replace_file(const std::filesystem::path& path, const std::string& text) {
  const detail::Draft draft(path);
  std::ofstream file(draft.path(), std::ios::binary);
  file << text;
  file.close();
  if (!file) draft.fail();
  draft.commit();
}

/// Nothing, if it cannot be opened.
inline std::optional<std::string> file_contents(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  return file ? std::optional(detail::text(file.rdbuf())) : std::nullopt;
}

}  // namespace ewlat
