#include "results.hpp"

#include <algorithm>
#include <fstream>

#include "text.hpp"

namespace program {
namespace {

namespace fs = std::filesystem;

/// The value of a key in a parameters.toml that a program wrote, or nothing.
std::string value_in(const std::string& parameters, const std::string& key) {
  for (const std::string& line : split(parameters, '\n')) {
    if (line.starts_with(key + " = ")) return line.substr(key.size() + 3);
  }
  return {};
}

/// Those of a run with these parameters, but for its snapshots. The checkpoint is first, so that it never outlives the
/// parameters that it belongs to, and those are last.
std::vector<std::string> files_of(const std::string& parameters) {
  const auto has = [&](const char* key) {
    return !value_in(parameters, key).empty() && value_in(parameters, key) != "0";
  };
  std::vector<std::string> files{checkpoint_file, table_file, "observables.png"};
  if (has("spectra_every")) files.insert(files.end(), {spectra_file, "spectra.png"});
  if (has("particles_every")) files.insert(files.end(), {particles_file, particle_totals_file, "particles.png"});
  if (has("start")) files.emplace_back(start_file);
  if (value_in(parameters, "program") == in_quotes("saddle"))
    files.insert(files.end(), {"saddle.csv", "saddle_profile.csv", "saddle.h5", "saddle.png"});
  files.insert(files.end(), {record_file, parameters_file});
  return files;
}

std::vector<fs::path> snapshots_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / snapshot_folder, absent)) {
    const std::string name = entry.path().filename();
    const std::string ending = name.substr(std::min(name.find_first_not_of("0123456789", 5), name.size()));
    if (name.starts_with("step_") && name.size() >= 14 + ending.size() &&
        (ending == ".h5" || ending == ".xdmf" || ending == ".h5.part"))
      files.push_back(entry.path());
  }
  return files;
}

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

}  // namespace

bool is_written_by_a_run(const std::string& parameters) {
  const auto is_plain = [](const std::string& line) {
    return line.starts_with("start = ") || line.find('#') == std::string::npos;
  };
  const std::vector<std::string> lines = split(parameters, '\n');
  return lines.size() > 2 && lines[0].starts_with("program = ") && lines[1].starts_with("version = ") &&
         std::ranges::all_of(lines, is_plain);
}

std::vector<fs::path> NewRun::files_to_remove(const fs::path& folder) const {
  const std::string earlier =
      fs::is_regular_file(folder / parameters_file) ? cat(std::ifstream(folder / parameters_file).rdbuf()) : "";
  std::vector<std::string> theirs = files_of(earlier);
  if (!is_written_by_a_run(earlier)) theirs.pop_back();
  for (const std::string& name : files_of(parameters)) {
    if (is_there(folder / name) && (std::ranges::count(theirs, name) == 0 || fs::is_directory(folder / name)))
      refuse((folder / name).string(),
             " is not as a run wrote it, and this run would replace it: rename it, or give another --out");
  }

  std::vector<fs::path> files = snapshots_in(folder);
  for (const std::string& name : theirs) {
    if (is_there(folder / name)) files.push_back(folder / name);
  }
  for (const fs::path& file : files) {
    if (!overwrite && file.filename() != record_file) {
      refuse(folder.string(), " already holds results (", file.filename().string(),
             "): give another --out, or --overwrite to replace them, or --resume ", for_shell(folder));
    }
    if (std::error_code absent; input && fs::equivalent(*input, file, absent))
      refuse("--overwrite would remove ", file.string(), ", which is this run's input: give another --out");
  }
  return files;
}

}  // namespace program
