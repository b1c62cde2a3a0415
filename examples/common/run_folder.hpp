// The folder of a run. Rank 0 does the writing; every rank must make every call, and all learn of a failure.
#pragma once

#include <ewlat/core/ranks.hpp>
#include <filesystem>
#include <optional>
#include <string>

#include "results.hpp"

namespace program {

/// Refuses a folder that cannot take a new run: one that is in use, is not writable, or holds files that must stay.
void check_new_folder(const std::filesystem::path& folder, const NewRun& run);

class RunFolder {
 public:
  /// Makes the folder, or a new one under runs/, and removes the earlier results that the run may replace.
  static RunFolder create(const std::optional<std::string>& folder, const std::string& program, const NewRun& run,
                          const ewlat::Ranks& ranks);
  /// Takes over the folder of an earlier run.
  static RunFolder reopen(const std::filesystem::path& folder, const ewlat::Ranks& ranks);

  /// On rank 0 it follows a folder that has been moved.
  [[nodiscard]] std::filesystem::path path() const;
  /// Throws WriteError if the folder has been removed.
  void check_present() const;

  /// Replaces a file, so that a crash leaves the old one or the new one.
  void replace(const std::string& name, const std::string& text) const;
  /// Replaces parameters.toml and its record. One with a user's comments is kept under another name.
  void write_parameters(const std::string& text) const;
  /// Replaces a table. Without text, it removes the file.
  void start_table(const std::string& name, const std::string& text) const;
  /// Writes the part of a table's text from `start` on. If the file has been changed or lost, it writes all of it
  /// again.
  void append(const std::string& name, const std::string& text, std::size_t start) const;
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

    /// The folder that holds the lock now, if that is `usual` or can be found.
    [[nodiscard]] std::optional<std::filesystem::path> folder(const std::filesystem::path& usual) const;

   private:
    int descriptor_ = -1;
    int folder_ = -1;
  };

 private:
  explicit RunFolder(const ewlat::Ranks& ranks) : ranks_(&ranks) {}
  void on_rank_0(const std::function<void()>& work) const;

  const ewlat::Ranks* ranks_;
  std::filesystem::path path_;
  Lock lock_;
};

}  // namespace program
