#include "run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>
#include <ewlat/io/files.hpp>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <utility>

#include "text.hpp"

namespace program {
namespace {

namespace fs = std::filesystem;

constexpr auto lock_file = ".lock";

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

[[noreturn]] void fail_to_write(const fs::path& file) {
  throw ewlat::WriteError(cat(file.string(), " could not be written: ", std::strerror(errno)));
}

bool is_open_as(int descriptor, const fs::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 && opened.st_dev == named.st_dev &&
         opened.st_ino == named.st_ino;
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
  folder_ = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

std::optional<fs::path> RunFolder::Lock::folder(const fs::path& usual) const {
  if (folder_ < 0 || is_open_as(folder_, usual)) return usual;
  std::error_code unknown;
  const fs::path moved = fs::read_symlink(cat("/proc/self/fd/", folder_), unknown);
  return is_open_as(folder_, moved) ? std::optional(moved) : std::nullopt;
}

RunFolder::Lock& RunFolder::Lock::operator=(Lock&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(folder_, other.folder_);
  return *this;
}

RunFolder::Lock::~Lock() {
  if (descriptor_ >= 0) close(descriptor_);
  if (folder_ >= 0) close(folder_);
}

void check_new_folder(const fs::path& folder, const NewRun& run) {
  fs::path existing = fs::absolute(folder);
  while (!present(existing) && existing.has_relative_path()) existing = existing.parent_path();
  if (!fs::is_directory(existing))
    refuse("out = ", folder.string(), " cannot be a folder: ", existing.string(), " is a file");
  if (access(existing.c_str(), W_OK | X_OK) != 0) {
    refuse("out = ", folder.string(), " cannot be written to: ", existing.string(), ": ", std::strerror(errno));
  }
  const RunFolder::Lock probe = present(folder / lock_file) ? RunFolder::Lock(folder) : RunFolder::Lock();
  static_cast<void>(run.files_to_remove(folder));
}

void RunFolder::on_rank_0(const std::function<void()>& work) const {
  ranks_->together([&] {
    if (ranks_->rank() == 0) work();
  });
}

RunFolder RunFolder::create(const std::optional<std::string>& folder, const std::string& program, const NewRun& run,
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
    // The checks are made again, now that nobody else can write.
    for (const fs::path& file : run.files_to_remove(made.path_)) fs::remove(file);
    rmdir((made.path_ / snapshot_folder).c_str());  // if that has left it empty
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

fs::path RunFolder::path() const { return lock_.folder(path_).value_or(path_); }

void RunFolder::check_present() const {
  on_rank_0([&] {
    if (!lock_.folder(path_))
      throw ewlat::WriteError(cat("the folder ", path_.string(), " was removed during the run, with its results"));
  });
}

void RunFolder::replace(const std::string& name, const std::string& text) const {
  check_present();
  on_rank_0([&] { ewlat::replace_file(path() / name, text); });
}

void RunFolder::write_parameters(const std::string& text) const {
  on_rank_0([&] {
    const fs::path file = path() / parameters_file;
    if (!present(file) || is_written_by_a_run(cat(std::ifstream(file).rdbuf()))) return;
    const auto copy = [&](int n) { return path() / cat("parameters-edited-", n, ".toml"); };
    int number = 1;
    while (present(copy(number))) ++number;
    fs::copy_file(file, copy(number));
  });
  replace(record_file, text);
  replace(parameters_file, text);
}

void RunFolder::start_table(const std::string& name, const std::string& text) const {
  text.empty() ? on_rank_0([&] { fs::remove(path() / name); }) : replace(name, text);
}

void RunFolder::append(const std::string& name, const std::string& text, std::size_t start) const {
  check_present();
  on_rank_0([&] {
    const fs::path file = path() / name;
    if (std::error_code lost; fs::file_size(file, lost) != start) {
      std::cerr << cat("warning: ", file.string(), " was changed or removed during the run, and is written anew\n");
      return ewlat::replace_file(file, text);
    }
    std::ofstream table(file, std::ios::app);
    table << std::string_view(text).substr(start);
    table.close();
    if (!table) fail_to_write(file);
  });
}

fs::path RunFolder::snapshot_path(ewlat::Index step) const {
  check_present();
  on_rank_0([&] { fs::create_directory(path() / snapshot_folder); });
  return path() / snapshot_folder / cat("step_", std::setfill('0'), std::setw(9), step, ".h5");
}

}  // namespace program
