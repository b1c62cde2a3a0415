// The folder of a run. Rank 0 does the writing; every rank must make every call, and all learn of a failure.
#pragma once

#include <ewlat/core/ranks.hpp>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <string>

#include "measuring.hpp"

namespace program {

inline constexpr auto parameters_file = "parameters.toml";
inline constexpr auto checkpoint_file = "checkpoint.h5";
inline constexpr auto start_file = "stored_start.h5";
inline constexpr auto snapshot_folder = "snapshots";

/// Refuses a folder that cannot take a new run: one that is in use, is not writable, or holds results.
void check_new_folder(const std::filesystem::path& folder, bool overwrite);

class RunFolder {
 public:
  /// Makes the folder, or a new one under runs/, and removes earlier results from it if `overwrite`.
  static RunFolder create(const std::optional<std::string>& folder, const std::string& program, bool overwrite,
                          const ewlat::Ranks& ranks);
  /// Takes over the folder of an earlier run.
  static RunFolder reopen(const std::filesystem::path& folder, const ewlat::Ranks& ranks);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Replaces a file, so that a crash leaves the old one or the new one.
  void replace(const std::string& name, const std::string& text) const;
  /// Replaces a table, and keeps it open for append(). Without text, it removes the file.
  void start_table(const std::string& name, const std::string& text);
  void append(const std::string& name, const std::string& rows);
  /// Where the snapshot of a step goes.
  [[nodiscard]] std::filesystem::path snapshot_path(ewlat::Index step) const;

  /// Held until the process ends, however it ends.
  class Lock {
   public:
    Lock() = default;
    explicit Lock(const std::filesystem::path& folder);
    Lock(Lock&& other) noexcept { *this = std::move(other); }
    Lock& operator=(Lock&& other) noexcept;
    ~Lock();

   private:
    int descriptor_ = -1;
  };

 private:
  explicit RunFolder(const ewlat::Ranks& ranks) : ranks_(&ranks) {}
  void on_rank_0(const std::function<void()>& work) const;

  const ewlat::Ranks* ranks_;
  std::filesystem::path path_;
  Lock lock_;
  std::map<std::string, std::ofstream> tables_;
};

}  // namespace program
