#include "run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>
#include <ewlat/io/files.hpp>
#include <iomanip>
#include <utility>

#include "text.hpp"

namespace program {
namespace {

namespace fs = std::filesystem;

constexpr auto lock_file = ".lock";
/// The checkpoint is first, so that it never outlives the parameters that it belongs to.
constexpr std::array results{checkpoint_file, table_file,     parameters_file,      snapshot_folder,   start_file,
                             spectra_file,    particles_file, particle_totals_file, "observables.png", "spectra.png",
                             "particles.png", "saddle.csv",   "saddle_profile.csv", "saddle.h5",       "saddle.png"};

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

[[noreturn]] void fail_to_write(const fs::path& file) {
  throw ewlat::WriteError(cat(file.string(), " could not be written: ", std::strerror(errno)));
}

void refuse_results(const fs::path& folder) {
  for (const char* name : results) {
    if (present(folder / name)) {
      refuse(folder.string(), " already holds results (", name,
             "): give another --out, or --overwrite to replace them, or --resume ", folder.string());
    }
  }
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

}  // namespace

RunFolder::Lock::Lock(const fs::path& folder)
    : descriptor_(open((folder / lock_file).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) refuse("the folder ", folder.string(), " cannot be written to: ", std::strerror(errno));
  // Any other failure means that the file system has no locks, which must not stop a run.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    refuse("the folder ", folder.string(),
           " is locked: it is in use by another process. Wait for that to end, or stop it");
  }
}

RunFolder::Lock& RunFolder::Lock::operator=(Lock&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

RunFolder::Lock::~Lock() {
  if (descriptor_ >= 0) close(descriptor_);
}

void check_new_folder(const fs::path& folder, bool overwrite) {
  fs::path existing = fs::absolute(folder);
  while (!present(existing) && existing.has_relative_path()) existing = existing.parent_path();
  if (!fs::is_directory(existing))
    refuse("out = ", folder.string(), " cannot be a folder: ", existing.string(), " is a file");
  if (access(existing.c_str(), W_OK | X_OK) != 0) {
    refuse("out = ", folder.string(), " cannot be written to: ", existing.string(), ": ", std::strerror(errno));
  }
  const RunFolder::Lock probe = present(folder / lock_file) ? RunFolder::Lock(folder) : RunFolder::Lock();
  if (!overwrite) refuse_results(folder);
}

void RunFolder::on_rank_0(const std::function<void()>& work) const {
  ranks_->together([&] {
    if (ranks_->rank() == 0) work();
  });
}

RunFolder RunFolder::create(const std::optional<std::string>& folder, const std::string& program, bool overwrite,
                            const ewlat::Ranks& ranks) {
  RunFolder made(ranks);
  made.on_rank_0([&] {
    try {
      made.path_ = folder ? fs::path(*folder) : make_dated_folder(program);
      fs::create_directories(made.path_);
    } catch (const fs::filesystem_error& error) {
      refuse("out = ", folder.value_or("runs"), " cannot be made: ", error.code().message());
    }
    made.lock_ = Lock(made.path_);
    if (!overwrite) refuse_results(made.path_);  // again, now that nobody else can write
    for (const char* name : results) fs::remove_all(made.path_ / name);
  });
  made.path_ = ranks.share(made.path_);
  return made;
}

RunFolder RunFolder::reopen(const fs::path& folder, const ewlat::Ranks& ranks) {
  RunFolder opened(ranks);
  opened.path_ = folder;
  opened.on_rank_0([&] {
    if (!present(folder / parameters_file) && !present(folder / checkpoint_file)) {
      refuse("there is no run to resume in ", folder.string(), ": it has neither ", parameters_file, " nor ",
             checkpoint_file);
    }
    opened.lock_ = Lock(folder);
  });
  return opened;
}

void RunFolder::replace(const std::string& name, const std::string& text) const {
  on_rank_0([&] { ewlat::replace_file(path_ / name, text); });
}

void RunFolder::start_table(const std::string& name, const std::string& text) {
  if (text.empty()) return on_rank_0([&] { fs::remove(path_ / name); });
  replace(name, text);
  on_rank_0([&] { tables_[name] = std::ofstream(path_ / name, std::ios::app); });
}

void RunFolder::append(const std::string& name, const std::string& rows) {
  on_rank_0([&] {
    if (!(tables_.at(name) << rows << std::flush)) fail_to_write(path_ / name);
  });
}

fs::path RunFolder::snapshot_path(ewlat::Index step) const {
  on_rank_0([&] { fs::create_directories(path_ / snapshot_folder); });
  return path_ / snapshot_folder / cat("step_", std::setfill('0'), std::setw(9), step, ".h5");
}

}  // namespace program
