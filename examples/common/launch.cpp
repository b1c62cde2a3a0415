#include "launch.hpp"

#include <fcntl.h>
#include <hdf5.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>
#include <ewlat/io/files.hpp>
#include <iostream>
#include <thread>

#ifdef EWLAT_WITH_MPI
#include <ewlat/ext/mpi.hpp>
#endif

extern char** environ;  // NOLINT(readability-redundant-declaration): macOS has no declaration of it

namespace program {
namespace {

std::atomic<bool> stop_signalled = false;

void take_over_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU}) sigaction(signal, &action, nullptr);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // but not under nohup
  std::signal(SIGPIPE, SIG_IGN);  // a run goes on when nobody reads its log
  std::signal(SIGXFSZ, SIG_IGN);  // a file over `ulimit -f` is then an error like a full disk
}

#ifdef EWLAT_WITH_MPI

/// MPI, if Open MPI, MPICH or Slurm launched the program. Without a launcher MPI_Init may abort: Open MPI's does in a
/// step of srun that has no PMI, and where it finds no ssh.
class Team {
 public:
  explicit Team(Launch& launch) {
    const auto is_set = [](const char* variable) { return std::getenv(variable) != nullptr; };
    if (is_set("EWLAT_ALONE") || !(is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK"))) return;
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &failed_);
    launch.ranks = std::make_shared<const ewlat::MpiRanks>();
  }
  ~Team() {
    if (failed_ != MPI_COMM_NULL) MPI_Finalize();
  }

  /// Whether all ranks have met an error. Each that has calls this, and waits a few seconds for the rest.
  [[nodiscard]] bool all_have_failed() const {
    if (failed_ == MPI_COMM_NULL) return true;
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(failed_, &barrier);
    int all = 0;
    const Stopwatch waited;
    while (MPI_Test(&barrier, &all, MPI_STATUS_IGNORE) == MPI_SUCCESS && all == 0 && waited.seconds() < 5)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return all != 0;
  }
  static void abort(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

 private:
  MPI_Comm failed_ = MPI_COMM_NULL;  ///< of its own, since the other ranks may be inside any call on the world's
};

#else

struct Team {
  explicit Team(Launch& /*launch*/) {}
  static bool all_have_failed() { return true; }
  static void abort(int /*status*/) {}
};

#endif

/// The message and the exit status of the exception that is being handled.
std::pair<std::string, Status> failure() try { throw; } catch (const ewlat::OutOfMemory& error) {
  return {error.what(), Status::failed};
} catch (const ewlat::InvalidInput& error) {
  return {error.what(), Status::bad_input};
} catch (const ewlat::Breakdown& error) {
  return {error.what(), Status::broke_down};
} catch (const std::bad_alloc&) {
  return {"out of memory: give a smaller --memory, which is the budget that a run plans with", Status::failed};
} catch (const std::exception& error) {
  return {error.what(), Status::failed};
} catch (...) {
  return {"an exception of unknown type", Status::failed};
}

/// With the ewlat-plot that lies beside the program, or is on the PATH as that is. Does nothing if there is none.
void plot(std::filesystem::path program, const std::filesystem::path& folder) {
  std::string script = program.replace_filename("ewlat-plot");
  std::string argument = "." / folder;
  const std::array<char*, 3> arguments{script.data(), argument.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  if (posix_spawnp(&child, script.c_str(), nullptr, nullptr, arguments.data(), environ) == 0 &&
      (waitpid(child, &status, 0) < 0 || status != 0)) {
    std::cerr << "warning: the plot was not drawn; the results are safe. Try: " << for_shell(script) << ' '
              << for_shell(folder) << '\n';
  }
}

/// Rank 0 reads it for all.
Parameters read_file(const Parameters& p, const Planner& plan, const Launch& launch) {
  const std::string name = *p.file;
  std::optional<std::string> text;
  launch.on_rank_0([&] {
    if (is_directory(*p.file))
      refuse(name, " is a folder, not a parameter file. To go on with a run, use --resume ", for_shell(name));
    text = ewlat::file_contents(name);
    if (!text) refuse("the parameter file ", name, " cannot be read: ", std::strerror(errno));
  });
  Parameters in_file(p.program);
  in_file.read_toml(launch.ranks->share(text.value_or("")), name);
  if (in_file.stored && !p.resume.is_given())
    in_file.forget_derived([&](Parameters& alone) { plan(alone, {.memory_gb = 1e9, .planned_ranks = 1}); });
  return in_file;
}

}  // namespace

void Launch::on_rank_0(const std::function<void()>& work) const {
  ranks->together([&] {
    if (speaks()) work();
  });
}

ewlat::Resources Launch::machine(const Parameters& p) const {
  // OpenMP counts the cores that a rank is bound to. Ranks that share those divide the machine.
  const auto share = static_cast<int>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN) / ranks->on_this_machine()));
  const double count = p.threads->value_or(
      std::getenv("OMP_NUM_THREADS") != nullptr ? ewlat::threads() : std::min(ewlat::threads(), share));
  if (count < 1 || count > 1024 || count != std::round(count))
    p.threads.reject("must be a whole number from 1 to 1024");
  ewlat::set_threads(static_cast<int>(count));

  if (p.memory->value_or(1) < 1e-9) p.memory.reject("must be positive");
  if (p.time_limit->value_or(0) < 0) p.time_limit.reject("must not be negative");
  if (p.ranks.is_given() && !*p.dry_run)
    p.ranks.reject("is for --dry-run: a real run gets its ranks from mpirun or srun");
  ewlat::Resources resources{.memory_gb = *p.memory, .ranks = ranks};
  if (*p.dry_run && (p.ranks.is_given() || *p.memory))
    resources.planned_ranks = p.ranks.is_given() ? static_cast<int>(p.ranks.within(1, 1'000'000)) : ranks->size();
  return resources;
}

bool Launch::announce(const Parameters& p, std::vector<std::string> lines, const ewlat::Doubts& doubts) const {
  say(std::cerr, cat(doubts));
  lines.push_back(
      cat("threads: ", ewlat::threads(), ranks->size() > 1 ? cat(" in each of ", ranks->size(), " ranks") : ""));
  for (const std::string& doubt : *p.dry_run ? doubts : ewlat::Doubts()) lines.push_back("doubt: " + doubt);
  *p.dry_run ? say(std::cout, cat(p.toml(), "\n# ", join(lines, "\n# "), '\n'))
             : say(std::cerr, join(lines, "\n") + '\n');
  return *p.dry_run;
}

int launch(const std::string& name, const std::string& about, const Planner& plan,
           const std::function<Status(Launch&, Parameters&)>& body, int argc, char** argv) {
  // A closed standard stream would give its number to the next file, and whatever is printed would land there.
  for (int stream = 0; stream < 3; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDWR);
  }
  H5dont_atexit();  // HDF5's own clean-up can crash on a file that it failed to close
  Launch self;
  const Team team(self);
  take_over_signals();
  Parameters p(name);
  Status status = Status::done;
  try {
    const auto answer = p.read_arguments(about, {argv + 1, argv + argc});
    if (answer) self.say(std::cout, *answer);
    if (!answer && p.file) p.fill_from(read_file(p, plan, self));
    if (!answer) status = body(self, p);
  } catch (...) {
    std::string message;
    std::tie(message, status) = failure();
    // An error reaches all ranks together as a rule, and then one speaks for all.
    const bool alone = !team.all_have_failed();
    if (alone || self.speaks()) std::cerr << cat("error: ", message, '\n');
    if (alone) Team::abort(static_cast<int>(status));
    if (status != Status::broke_down) self.to_draw.reset();
  }
  if (self.to_draw && *p.plot && self.speaks()) plot(argv[0], *self.to_draw);
  return static_cast<int>(status);
}

bool stop_requested() { return stop_signalled; }

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

}  // namespace program
