// The files that a run writes, and which of those in a folder a new run may replace.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "measuring.hpp"

namespace program {

inline constexpr auto parameters_file = "parameters.toml";
/// The same, where no user edits it. A checkpoint has one more copy.
inline constexpr auto record_file = ".parameters";
inline constexpr auto checkpoint_file = "checkpoint.h5";
inline constexpr auto start_file = "stored_start.h5";
inline constexpr auto snapshot_folder = "snapshots";

/// Whether the text is as a program writes parameters.toml, with no comment of a user's.
bool is_written_by_a_run(const std::string& parameters);

/// A run that is about to get a folder.
struct NewRun {
  std::string parameters;  ///< as TOML
  bool overwrite = false;
  std::optional<std::filesystem::path> input{};

  /// The files that must go to make way for it. It refuses a folder with results unless told to overwrite them, and
  /// always if the run would replace its own input, or a file that no run wrote.
  [[nodiscard]] std::vector<std::filesystem::path> files_to_remove(const std::filesystem::path& folder) const;
};

}  // namespace program
