#include "process.hpp"

#include <hdf5.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <thread>

#ifdef EWLAT_WITH_MPI
#include <ewlat/ext/mpi.hpp>
#endif

namespace program {
namespace {

std::atomic<bool> stop_signalled = false;

#ifdef EWLAT_WITH_MPI
/// A communicator of its own, since the other ranks may be inside any call on the world's.
MPI_Comm failed_ranks = MPI_COMM_NULL;
#endif

void take_over_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaction(signal, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN);  // a file over `ulimit -f` is then an error like a full disk
}

/// By the variables that Open MPI, MPICH and Slurm set.
bool launched_by_mpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

}  // namespace

Process::Process() : ranks_(std::make_shared<const ewlat::Ranks>()) {
  H5dont_atexit();  // HDF5's own clean-up can crash on a file that it failed to close
  if (launched_by_mpi()) {
#ifdef EWLAT_WITH_MPI
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    mpi_ = true;
    MPI_Comm_dup(MPI_COMM_WORLD, &failed_ranks);
    ranks_ = std::make_shared<const ewlat::MpiRanks>();
#else
    std::cerr << "warning: this program was built without MPI, so each rank runs on its own\n";
#endif
  }
  take_over_signals();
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
  std::string script = named != nullptr
                           ? named
                           : std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("ewlat-plot");
  if (!std::filesystem::exists(script, ignored)) return;
  std::string argument = folder.string().starts_with('-') ? "./" + folder.string() : folder.string();
  const std::array<char*, 3> arguments{script.data(), argument.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  std::cout.flush();
  if (posix_spawn(&child, script.c_str(), nullptr, nullptr, arguments.data(), environ) != 0 ||
      waitpid(child, &status, 0) < 0 || status != 0) {
    std::cerr << "warning: the plot was not drawn; the results are safe. Try: " << script << ' ' << folder << '\n';
  }
}

}  // namespace program
