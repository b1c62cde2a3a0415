// The folder of a run, and the files that a run writes. Rank 0 does the writing; every rank must make every call, and
// all learn of a failure.
#pragma once

#include "launch.hpp"

namespace program {

inline constexpr auto parameters_file = "parameters.toml";
/// The same, where no user edits it. A checkpoint has one more copy.
inline constexpr auto record_file = ".parameters";
inline constexpr auto checkpoint_file = "checkpoint.h5";
inline constexpr auto start_file = "stored_start.h5";
inline constexpr auto table_file = "observables.csv";
inline constexpr auto doubts_file = "doubts.txt";
inline constexpr auto bubble_file = "bubble.csv";
inline constexpr auto slices_file = "slices.csv";
inline constexpr auto spectra_file = "spectra.csv";
inline constexpr auto particles_file = "particles.csv";
inline constexpr auto particle_totals_file = "particle_totals.csv";

/// Whether a run was begun in a folder.
bool holds_a_run(const std::filesystem::path& folder);
/// The one rule of all the programs: a file is replaced only if a run wrote it. This refuses the first of the `wanted`
/// that is there, and is not among those `written`.
void require_own(const std::filesystem::path& folder, const std::vector<std::string>& wanted,
                 const std::vector<std::string>& written = {});
/// One to a line. It leaves a file that has just these.
void write_doubts(const std::filesystem::path& folder, const ewlat::Doubts& doubts);
/// Removes the .part files that a killed run has left.
void remove_drafts(const std::filesystem::path& folder);

class RunFolder {
 public:
  /// Refuses an --out that cannot take this run: one that is in use, is not writable, or holds files that must stay.
  static void check_new(const Parameters& p, const Launch& launch);
  /// Makes that folder, or a new one under runs/, and removes the earlier results that the run may replace.
  static RunFolder create(const Parameters& p, const Launch& launch);
  /// Takes over the folder of an earlier run.
  static RunFolder reopen(const std::filesystem::path& folder, const Launch& launch);

  /// On rank 0 it follows a folder that has been moved.
  [[nodiscard]] std::filesystem::path path() const;
  /// Rank 0 writes into the folder that it is given. Throws WriteError if that has been removed.
  void write(const std::function<void(const std::filesystem::path&)>& work) const;
  /// Replaces parameters.toml and its record. One with a user's comments is kept under another name.
  void write_parameters(const Parameters& p) const;
  /// Where the snapshot of a step goes.
  [[nodiscard]] std::filesystem::path snapshot_path(Index step) const;

  /// An open file, which closes with its last copy.
  using Descriptor = std::shared_ptr<const int>;

 private:
  RunFolder(std::filesystem::path path, const Launch& launch) : launch_(&launch), path_(std::move(path)) {}
  void take_lock();

  const Launch* launch_;
  std::filesystem::path path_;
  Descriptor lock_;  ///< held until the process ends, however it ends
  Descriptor folder_;
};

}  // namespace program
