// Small text files that appear whole or not at all.
#pragma once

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

/// Writes a file, so that a crash leaves the old one or the new one. Throws WriteError.
inline void replace_file(const std::filesystem::path& path, const std::string& text) {
  const std::string draft = path.string() + ".part";
  std::FILE* file = std::fopen(draft.c_str(), "wb");
  const bool written = file != nullptr && std::fwrite(text.data(), 1, text.size(), file) == text.size() &&
                       std::fflush(file) == 0 && (fsync(fileno(file)) == 0 || errno == EINVAL);
  if (file == nullptr || std::fclose(file) != 0 || !written || std::rename(draft.c_str(), path.c_str()) != 0)
    throw WriteError(detail::text(path.string(), " could not be written: ", std::strerror(errno)));
}

namespace detail {

/// Nothing, if it cannot be opened.
inline std::optional<std::string> file_contents(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  return file ? std::optional(text(file.rdbuf())) : std::nullopt;
}

}  // namespace detail
}  // namespace ewlat
