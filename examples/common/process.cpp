#include "process.hpp"

#include <fcntl.h>
#include <hdf5.h>
#include <sched.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <thread>

#include "text.hpp"

#ifdef EWLAT_WITH_MPI
#include <ewlat/ext/mpi.hpp>
#endif

#ifdef __APPLE__
#include <mach-o/dyld.h>
extern char** environ;
#endif

namespace program {
namespace {

std::atomic<bool> stop_signalled = false;
int cores_of_this_rank = 1;

#ifdef EWLAT_WITH_MPI
/// A communicator of its own, since the other ranks may be inside any call on the world's.
MPI_Comm failed_ranks = MPI_COMM_NULL;
#endif

void take_over_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU}) sigaction(signal, &action, nullptr);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // but not under nohup
  std::signal(SIGPIPE, SIG_IGN);  // a run goes on when nobody reads its log
  std::signal(SIGXFSZ, SIG_IGN);  // a file over `ulimit -f` is then an error like a full disk
}

/// A closed standard stream would give its number to the next file, and whatever is printed would land there.
void fill_standard_streams() {
  for (int stream = 0; stream < 3; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDWR);
  }
}

/// Ranks share their cores if they have the same machine, and the same first core.
int share_of_cores(const ewlat::Ranks& ranks) {
  auto count = static_cast<int>(std::thread::hardware_concurrency());
  int first = 0;
#ifdef __linux__
  if (cpu_set_t mask; sched_getaffinity(0, sizeof(mask), &mask) == 0) {
    count = CPU_COUNT(&mask);
    while (!CPU_ISSET(first, &mask)) ++first;
  }
#endif
  std::array<char, 256> machine{};
  gethostname(machine.data(), machine.size() - 1);
  const auto place =
      static_cast<double>(std::hash<std::string>{}(cat(machine.data(), ' ', first)) % (std::uint64_t{1} << 50U));
  return std::max(1, count / static_cast<int>(std::ranges::count(ranks.gather(place), place)));
}

/// The file of this program, or nothing if the system does not tell.
std::filesystem::path own_file() {
  std::error_code ignored;
#ifdef __APPLE__
  std::array<char, 4096> path{};
  std::uint32_t size = path.size();
  return _NSGetExecutablePath(path.data(), &size) == 0 ? std::filesystem::canonical(path.data(), ignored) : "";
#else
  return std::filesystem::read_symlink("/proc/self/exe", ignored);
#endif
}

bool told_to_run_alone() { return std::getenv("EWLAT_ALONE") != nullptr; }

/// By the variables that Open MPI, MPICH and Slurm set.
[[maybe_unused]] bool launched_by_mpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

}  // namespace

Process::Process() : ranks_(std::make_shared<const ewlat::Ranks>()) {
  fill_standard_streams();
  H5dont_atexit();  // HDF5's own clean-up can crash on a file that it failed to close
#ifdef EWLAT_WITH_MPI
  if (launched_by_mpi() && !told_to_run_alone()) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    mpi_ = true;
    MPI_Comm_dup(MPI_COMM_WORLD, &failed_ranks);
    ranks_ = std::make_shared<const ewlat::MpiRanks>();
  }
#endif
  cores_of_this_rank = share_of_cores(*ranks_);
  take_over_signals();
}

void Process::check_launcher() const {
  if (told_to_run_alone()) return;
  // An mpirun within Slurm sets both its own and Slurm's, and only its own is the number of ranks.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const char* value = std::getenv(variable);
    if (value == nullptr) continue;
    if (parse_integer(value).value_or(1) <= ranks_->size()) return;
#ifdef EWLAT_WITH_MPI
    const char* cure =
        "Use the mpirun of the MPI that it was built with, or srun with the --mpi option that suits that MPI";
#else
    const char* cure = "It was built without MPI: install one, and build it again";
#endif
    refuse(variable, " says that ", value, " copies of this program were started, but it finds only ", ranks_->size(),
           ". ", cure, ". If each is meant to make a run of its own, set EWLAT_ALONE=1");
  }
}

Process::~Process() {
#ifdef EWLAT_WITH_MPI
  if (mpi_) MPI_Finalize();
#endif
}

bool Process::all_have_failed() const {
  int all = mpi_ ? 0 : 1;
#ifdef EWLAT_WITH_MPI
  if (mpi_) {
    using namespace std::chrono_literals;
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(failed_ranks, &barrier);
    const auto deadline = std::chrono::steady_clock::now() + 5s;
    while (MPI_Test(&barrier, &all, MPI_STATUS_IGNORE) == MPI_SUCCESS && all == 0 &&
           std::chrono::steady_clock::now() < deadline) {
      std::this_thread::sleep_for(1ms);
    }
  }
#endif
  return all != 0;
}

void Process::abort_others([[maybe_unused]] int status) const {
#ifdef EWLAT_WITH_MPI
  if (mpi_ && ranks_->size() > 1) MPI_Abort(MPI_COMM_WORLD, status);
#endif
}

bool stop_requested() { return stop_signalled; }

int own_cores() { return cores_of_this_rank; }

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

void plot(const std::filesystem::path& folder) {
  std::error_code ignored;
  const char* named = std::getenv("EWLAT_PLOT");
  std::string script = named != nullptr ? named : own_file().replace_filename("ewlat-plot").string();
  if (!std::filesystem::exists(script, ignored)) return;
  std::string argument = folder.string().starts_with('-') ? "./" + folder.string() : folder.string();
  const std::array<char*, 3> arguments{script.data(), argument.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  std::cout.flush();
  if (posix_spawn(&child, script.c_str(), nullptr, nullptr, arguments.data(), environ) != 0 ||
      waitpid(child, &status, 0) < 0 || status != 0) {
    std::cerr << "warning: the plot was not drawn; the results are safe. Try: " << for_shell(script) << ' '
              << for_shell(folder) << '\n';
  }
}

}  // namespace program
