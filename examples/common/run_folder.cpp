#include "run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <ctime>
#include <ewlat/io/files.hpp>
#include <iomanip>
#include <regex>

namespace program {
namespace {

namespace fs = std::filesystem;

constexpr auto lock_file = ".lock";
constexpr auto snapshot_folder = "snapshots";

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

RunFolder::Descriptor opened(const fs::path& path, int flags) {
  const int descriptor = open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (descriptor < 0) refuse(path.string(), " cannot be written to: ", std::strerror(errno));
  return {new int(descriptor), [](const int* held) { close(*std::unique_ptr<const int>(held)); }};
}

bool is_open_as(int descriptor, const fs::path& path) {
  struct stat open {};
  struct stat named {};
  return fstat(descriptor, &open) == 0 && stat(path.c_str(), &named) == 0 && open.st_dev == named.st_dev &&
         open.st_ino == named.st_ino;
}

/// runs/PROGRAM-DATE-TIME, numbered if that is taken.
fs::path make_dated_folder(const std::string& program) {
  const std::time_t now = std::time(nullptr);
  const std::string stem = cat("runs/", program, '-', std::put_time(std::localtime(&now), "%Y%m%d-%H%M%S"));
  fs::create_directories("runs");
  for (int n = 1;; ++n) {
    fs::path folder = n == 1 ? stem : cat(stem, '-', n);
    if (fs::create_directory(folder)) return folder;
  }
}

/// The parameters in a file, if a run of any program wrote it.
std::optional<Parameters> written_by_a_run(const fs::path& file) {
  const std::string text = ewlat::file_contents(file).value_or("");
  for (const std::string& program : split(Parameters::every, ' ')) {
    try {
      Parameters p(program);
      p.read_toml(text, "");
      if (p.stored) return p;
    } catch (const ewlat::InvalidInput&) {
      // It is that of another program, or of none.
    }
  }
  return std::nullopt;
}

/// The parameters of the run that was begun in a folder. A folder of release 1.0 has no record. It is told from one
/// with a copy of some run's parameters.toml by its table.
std::optional<Parameters> earlier_run(const fs::path& folder) {
  if (is_there(folder / record_file)) return written_by_a_run(folder / record_file);
  std::string header;
  if (std::getline(std::ifstream(folder / table_file), header) && !header.starts_with("mH_t,higgs2,N_cs,N_cs_clover,"))
    return std::nullopt;
  return written_by_a_run(folder / parameters_file);
}

/// The snapshots of a run. With `ending` ".part", their drafts.
std::vector<fs::path> snapshots_in(const fs::path& folder, const std::string& ending = "") {
  const std::regex snapshot(R"(step_\d{9,}\.(h5|xdmf))" + ending);
  std::vector<fs::path> files;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / snapshot_folder, absent)) {
    if (std::regex_match(entry.path().filename().string(), snapshot)) files.push_back(entry.path());
  }
  return files;
}

/// Whether parameters.toml is a run's own, with no comment of a user's.
bool has_plain_parameters(const fs::path& folder) {
  const auto p = written_by_a_run(folder / parameters_file);
  return p &&
         std::ranges::count(*ewlat::file_contents(folder / parameters_file), '#') == std::ranges::count(*p->start, '#');
}

/// Those of a run, but for its snapshots. The checkpoint is first, so that it never outlives the parameters that it
/// belongs to, and those are last.
std::vector<std::string> files_of(const Parameters& p) {
  if (p.program == "saddle")
    return {"saddle.csv", "saddle_profile.csv", "saddle.h5", "saddle.png", doubts_file, parameters_file, record_file};
  std::vector<std::string> files{checkpoint_file, table_file, doubts_file, "observables.png"};
  if (p.spectra_every->length > 0) files.insert(files.end(), {spectra_file, "spectra.png"});
  if (p.particles_every->length > 0) files.insert(files.end(), {particles_file, particle_totals_file, "particles.png"});
  if (p.program == "bubbles") files.insert(files.end(), {bubble_file, slices_file});
  if (p.start.is_given()) files.emplace_back(start_file);
  files.insert(files.end(), {parameters_file, record_file});
  return files;
}

/// The files that must go to make way for a run. It refuses a folder with results unless told to overwrite them, and
/// always if the run would replace its own input, or a file that no run wrote.
std::vector<fs::path> files_to_remove(const fs::path& folder, const Parameters& p) {
  if (p.program == "asymmetry") return {};  // it keeps its runs, and PairFolder checks its tables
  const auto earlier = earlier_run(folder);
  std::vector<std::string> theirs = earlier ? files_of(*earlier) : std::vector<std::string>{};
  if (!earlier && is_there(folder / lock_file)) theirs.emplace_back(start_file);  // release 1.1 wrote that first
  if (!has_plain_parameters(folder)) std::erase(theirs, parameters_file);
  require_own(folder, files_of(p), theirs);

  std::vector<fs::path> files = snapshots_in(folder);
  if (!earlier && !files.empty() && p.snapshot_every->length > 0)
    refuse(files[0].string(), " belongs to no run in this folder: move it, or give another --out");
  if (!earlier) files.clear();
  for (const std::string& name : theirs) {
    if (is_there(folder / name)) files.push_back(folder / name);
  }
  for (const fs::path& file : files) {
    if (!*p.overwrite && file.filename() != record_file) {
      refuse(folder.string(), " already holds results (", file.filename().string(),
             "): give another --out, or --overwrite to replace them, or --resume ", for_shell(folder));
    }
    if (std::error_code absent; p.start.is_given() && fs::equivalent(*p.start, file, absent))
      refuse("--overwrite would remove ", file.string(), ", which is this run's input: give another --out");
  }
  return files;
}

}  // namespace

bool holds_a_run(const fs::path& folder) {
  return is_there(folder / record_file) || is_there(folder / checkpoint_file) || earlier_run(folder);
}

void require_own(const fs::path& folder, const std::vector<std::string>& wanted,
                 const std::vector<std::string>& written) {
  for (const std::string& name : wanted) {
    if (is_there(folder / name) && (std::ranges::count(written, name) == 0 || fs::is_directory(folder / name)))
      refuse((folder / name).string(),
             " is not as a run wrote it, and this run would replace it: rename it, or give another --out");
  }
}

void write_doubts(const fs::path& folder, const ewlat::Doubts& doubts) {
  const std::string text = doubts.empty() ? "" : join(doubts, "\n") + '\n';
  if (ewlat::file_contents(folder / doubts_file) != text) ewlat::replace_file(folder / doubts_file, text);
}

void remove_drafts(const fs::path& folder) {
  for (const fs::path& draft : snapshots_in(folder, "\\.part")) fs::remove(draft);
  for (const char* name : {parameters_file, record_file, checkpoint_file, start_file, table_file, doubts_file,
                           spectra_file, particles_file, particle_totals_file})
    fs::remove(folder / cat(name, ".part"));
}

void RunFolder::take_lock() {
  lock_ = opened(path_ / lock_file, O_RDWR | O_CREAT);
  // Any other failure means that the file system has no locks, which must not stop a run.
  if (flock(*lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    refuse("the folder ", path_.string(), " is in use by another process. Wait for that to end, or stop it");
  folder_ = opened(path_, O_RDONLY | O_DIRECTORY);
}

void RunFolder::check_new(const Parameters& p, const Launch& launch) {
  const fs::path folder = p.out.is_given() ? *p.out : "runs/new";
  launch.on_rank_0([&] {
    fs::path existing = fs::absolute(folder);
    while (!is_there(existing) && existing.has_relative_path()) existing = existing.parent_path();
    if (!fs::is_directory(existing))
      refuse("out = ", folder.string(), " cannot be a folder: ", existing.string(), " is a file");
    if (access(existing.c_str(), W_OK | X_OK) != 0)
      refuse("out = ", folder.string(), " cannot be written to: ", existing.string(), ": ", std::strerror(errno));
    if (is_there(folder / lock_file)) RunFolder(folder, launch).take_lock();
    files_to_remove(folder, p);
  });
}

RunFolder RunFolder::create(const Parameters& p, const Launch& launch) {
  RunFolder made(*p.out, launch);
  launch.on_rank_0([&] {
    try {
      p.out.is_given() ? void(fs::create_directories(made.path_)) : void(made.path_ = make_dated_folder(p.program));
    } catch (const fs::filesystem_error& error) {
      refuse("out = ", p.out.is_given() ? *p.out : "runs", " cannot be made: ", error.code().message());
    }
    made.take_lock();
    // The checks are made again, now that nobody else can write.
    for (const fs::path& file : files_to_remove(made.path_, p)) fs::remove(file);
    rmdir((made.path_ / snapshot_folder).c_str());  // if that has left it empty
  });
  made.path_ = launch.ranks->share(made.path_);
  return made;
}

RunFolder RunFolder::reopen(const fs::path& folder, const Launch& launch) {
  RunFolder found(folder, launch);
  launch.on_rank_0([&] {
    if (!holds_a_run(folder))
      refuse("there is no run to resume in ", folder.string(), ": it has neither a ", checkpoint_file, " nor a ",
             parameters_file, " that a run wrote there");
    found.take_lock();
  });
  return found;
}

fs::path RunFolder::path() const {
  if (!folder_ || is_open_as(*folder_, path_)) return path_;
  std::error_code unknown;
  const fs::path moved = fs::read_symlink(cat("/proc/self/fd/", *folder_), unknown);
  return is_open_as(*folder_, moved) ? moved : path_;
}

void RunFolder::write(const std::function<void(const fs::path&)>& work) const {
  launch_->on_rank_0([&] {
    const fs::path now = path();
    if (!is_open_as(*folder_, now))
      throw ewlat::WriteError(cat("the folder ", path_.string(), " was removed during the run, with its results"));
    work(now);
  });
}

void RunFolder::write_parameters(const Parameters& p) const {
  write([&](const fs::path& folder) {
    remove_drafts(folder);
    const auto copy = [&](int n) { return folder / cat("parameters-edited-", n, ".toml"); };
    int number = 1;
    while (is_there(copy(number))) ++number;
    if (is_there(folder / parameters_file) && !has_plain_parameters(folder))
      fs::copy_file(folder / parameters_file, copy(number));
    for (const char* name : {record_file, parameters_file}) ewlat::replace_file(folder / name, p.toml());
  });
}

fs::path RunFolder::snapshot_path(Index step) const {
  write([](const fs::path& folder) { fs::create_directory(folder / snapshot_folder); });
  return path() / snapshot_folder / cat("step_", std::setfill('0'), std::setw(9), step, ".h5");
}

}  // namespace program
