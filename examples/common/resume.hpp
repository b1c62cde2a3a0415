// What an earlier start of a run left behind, and what may change on --resume.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>

#include "run_folder.hpp"
#include "settings.hpp"

namespace program {

/// The text of each table, by the name of its file.
using Tables = std::map<std::string, std::string>;

/// The notes of a program's checkpoint. They make it complete by itself, whatever became of the files beside it.
struct Notes {
  std::string parameters;
  Tables tables;  ///< up to, but without, the checkpoint's own step

  [[nodiscard]] std::string text() const;
};

/// Whether these settings resume a run from its checkpoint, which then replaces whatever start the system has.
bool resumes_from_checkpoint(const Settings& settings);

struct EarlierRun {
  /// Every rank must call this.
  EarlierRun(const std::string& program, std::filesystem::path folder, const ewlat::Ranks& ranks);

  /// Gives each value that the run did not store its default, as one that predates an option needs. `read` must read
  /// the settings as the program does, since a default may depend on other values.
  void fill_in_defaults(const std::string& program, const GivenValues& given,
                        const std::function<void(Settings&)>& read);
  /// The stored values, with `given` in place of those that it has.
  [[nodiscard]] GivenValues overridden_by(GivenValues given) const;
  /// Refuses, by name, any value read so far that changes the physics.
  void check(const Settings& now) const;
  /// The keys whose values, as read so far, are not the stored ones.
  [[nodiscard]] std::set<std::string> changes(const Settings& now) const;

  std::filesystem::path path;
  GivenValues original;  ///< of the checkpoint, or else of the record, or else of parameters.toml
  GivenValues edited;    ///< of parameters.toml
  bool has_checkpoint = false;
  Tables tables;  ///< of the checkpoint, or else observables.csv alone
};

}  // namespace program
