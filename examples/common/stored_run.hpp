// What an earlier launch of a run left behind, and what may change when it goes on.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <map>

#include "run_folder.hpp"

namespace program {

/// By the name of each one's file.
using Tables = std::map<std::string, ewlat::ObservableTable>;

/// The notes of a program's checkpoint. They make it complete by itself, whatever became of the files beside it.
std::string notes_of(const Parameters& p, const Tables& tables);

struct StoredRun {
  /// Every rank must call this.
  StoredRun(const std::string& program, std::filesystem::path folder, const ewlat::Ranks& ranks);

  /// Refuses, by name, a value that changes the physics. It says whether `until` has been raised.
  bool check(const Parameters& now) const;

  std::filesystem::path path;
  Parameters original;  ///< of the checkpoint, or else of the record, or else of parameters.toml
  Parameters edited;    ///< of parameters.toml
  bool has_checkpoint = false;
  Tables tables;  ///< of the checkpoint, up to but without its own step; or else observables.csv alone
};

}  // namespace program
