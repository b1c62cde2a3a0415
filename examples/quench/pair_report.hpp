// What the pairs of one folder add up to, as files and in words.
#pragma once

#include <ewlat/many/asymmetry.hpp>

#include "pair_folder.hpp"

namespace program {

class PairReport {
 public:
  /// There must be at least one pair. Both arguments must outlive the report.
  PairReport(const PairFolder& folder, const std::vector<ewlat::QuenchPair>& pairs);

  /// The rows of asymmetry.csv without their header, each after this prefix.
  [[nodiscard]] std::string final_rows(const std::string& prefix = "") const;
  /// Writes asymmetry.csv, runs.csv and history.csv.
  void write() const;

  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  struct Mean {
    std::string name;
    std::vector<ewlat::PairMean> history;
  };

  [[nodiscard]] std::string runs() const;
  [[nodiscard]] std::string history() const;

  const PairFolder& folder_;
  const std::vector<ewlat::QuenchPair>& pairs_;
  std::vector<Mean> means_;  ///< N_w, N_cs, N_f and eta
};

}  // namespace program
