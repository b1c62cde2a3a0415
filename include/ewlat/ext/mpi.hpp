// Ranks over MPI. Link the target ewlat::mpi, and put an MpiRanks into Resources::ranks.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <ewlat/core/ranks.hpp>

namespace ewlat {

/// The ranks of a communicator. The caller starts MPI, with at least MPI_THREAD_FUNNELED, and ends it.
class MpiRanks final : public Ranks {
 public:
  explicit MpiRanks(MPI_Comm communicator = MPI_COMM_WORLD) : communicator_(communicator) {
    int started = 0;
    MPI_Initialized(&started);
    detail::require(started != 0, "MPI is not running: call MPI_Init_thread before making an MpiRanks");
    MPI_Comm_rank(communicator, &rank_);
    MPI_Comm_size(communicator, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &on_this_machine_);
    MPI_Comm_free(&machine);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int on_this_machine() const override { return on_this_machine_; }

  /// MPI_Allreduce need not give every rank the same bits, and the ranks' bosons would then drift apart. Here one rank
  /// adds up each part, and all get a copy. The traffic is that of a bandwidth-optimal all-reduce.
  void sum(std::span<double> values) const override {
    in_pieces(values, [&](double* data, int count) {
      std::vector<int> counts(size_);
      std::vector<int> starts(size_);
      for (int r = 0; r < size_; ++r) {
        const detail::Range part = detail::Range{0, count}.part(r, size_);
        counts[r] = static_cast<int>(part.size());
        starts[r] = static_cast<int>(part.begin);
      }
      std::vector<double> mine(counts[0]);
      MPI_Reduce_scatter(data, mine.data(), counts.data(), MPI_DOUBLE, MPI_SUM, communicator_);
      MPI_Allgatherv(mine.data(), counts[rank_], MPI_DOUBLE, data, counts.data(), starts.data(), MPI_DOUBLE,
                     communicator_);
    });
  }

  void send(std::span<std::byte> bytes, int from, int to) const override {
    if (from == to) return;
    in_pieces(bytes, [&](std::byte* data, int count) {
      if (rank_ == from) MPI_Ssend(data, count, MPI_BYTE, to, 0, communicator_);
      if (rank_ == to) MPI_Recv(data, count, MPI_BYTE, from, 0, communicator_, MPI_STATUS_IGNORE);
    });
  }

 private:
  /// MPI counts with int, and its buffers grow with a message.
  template <class T, class Transfer>
  static void in_pieces(std::span<T> all, const Transfer& transfer) {
    constexpr std::size_t piece = std::size_t{1} << 22U;
    for (std::size_t at = 0; at < all.size(); at += piece)
      transfer(&all[at], static_cast<int>(std::min(piece, all.size() - at)));
  }

  MPI_Comm communicator_;
  int rank_ = 0;
  int size_ = 1;
  int on_this_machine_ = 1;
};

}  // namespace ewlat
