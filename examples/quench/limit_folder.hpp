// The folder of one asymmetry. It holds the runs of one lattice itself, or a folder spacing-A for each of several.
#pragma once

#include "pair_folder.hpp"

namespace program {

/// What a folder's pairs add up to.
struct Report {
  std::vector<std::string> rows{};   ///< of asymmetry.csv
  std::vector<std::string> lines{};  ///< of the summary
  ewlat::Doubts doubts{};
};

class LimitFolder {
 public:
  /// It writes nothing, and refuses a folder that has runs with other parameters.
  LimitFolder(std::filesystem::path place, Parameters given, const ewlat::Resources& machine);

  void move_to(const std::filesystem::path& place);
  /// Those that a lattice takes.
  [[nodiscard]] std::vector<std::uint64_t> seeds_of(const PairFolder& lattice,
                                                    const std::vector<std::uint64_t>& all) const {
    return ewlat::seeds_on(lattice.spacing(), lattices[0].spacing(), all);
  }
  /// What may be wrong with its η, as far as that can be told before the runs.
  [[nodiscard]] ewlat::Doubts predicted_doubts() const { return predicted(lattices); }

  /// Writes the tables of each lattice, and those of their limit. `made` has the first of the lattices, or all.
  [[nodiscard]] Report write(const std::vector<ewlat::PairsOnLattice>& made, const Launch& launch) const;

  Parameters parameters;             ///< that repeat it
  std::vector<PairFolder> lattices;  ///< from the coarsest to the finest

 private:
  static ewlat::Doubts predicted(std::span<const PairFolder> folders);
  static Report write_tables(const std::filesystem::path& folder, std::span<const PairFolder> folders,
                             const std::vector<ewlat::PairsOnLattice>& made, bool extrapolates, const Launch& launch);

  std::filesystem::path path_;
  bool extrapolates_;
};

}  // namespace program
