// MpiRanks, on two ranks. Rank 0 prints.
#include <mpi.h>

#include <array>
#include <ewlat/ewlat.hpp>
#include <ewlat/ext/mpi.hpp>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "cases.hpp"

namespace pinned::mpi {

using namespace ewlat;

void on_all_ranks() {
  const auto world = std::make_shared<const MpiRanks>();
  const MpiRanks self{MPI_COMM_SELF};
  const Ranks& team = *world;

  std::array<double, 3> sums{1, 1.0 * team.rank(), 0.25};
  team.sum(sums);
  std::array<int, 1> sent{10 + team.rank()};
  team.send(std::as_writable_bytes(std::span(sent)), 1, 0);
  const std::vector<double> gathered = team.gather(5 + team.rank());
  const std::string own = "rank " + std::to_string(team.rank());
  const std::string first = team.share(own);
  const std::string second = team.share(own, 1);
  const bool all_learn = throws<InvalidInput>([&] {
    team.together([&] {
      if (team.rank() == 1) throw InvalidInput("on one rank");
    });
  });

  const Resources resources{.precision = Precision::float64, .ranks = world};
  CoupledSystem coupled{small_model(0.2), rough_start(), Probing{16}, Leapfrog{}, resources};
  DrivenSystem driven{small_sphaleron(), Probing{16, 3}, Leapfrog{0.1}, resources};
  coupled.advance(10);
  evolve(driven, {.measure_every = 20});
  const std::array<double, 4> results{coupled.fermion_number(), coupled.boson_energy(), driven.fermion_number(),
                                      checksum(driven.fermion_number_density())};
  if (team.rank() != 0) return;
  show("ranks", team.size(), team.on_this_machine(), self.size(), self.rank(), coupled.ranks().size());
  show("messages", sums[0], sums[1], sums[2], sent[0], gathered[0], gathered[1], all_learn);
  show_text("shared", first + ", " + second);
  show("systems", results[0], results[1], results[2], results[3]);
}

void run() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  on_all_ranks();
  MPI_Finalize();
}

}  // namespace pinned::mpi
