// The account of N_f and the fermions' energy: from the tallies of single fields, over ranks and passes, to a mean
// with its error.
#pragma once

#include <cmath>
#include <ewlat/core/archive.hpp>
#include <ewlat/fermions/roster.hpp>
#include <limits>
#include <map>
#include <utility>
#include <vector>

namespace ewlat::detail {

/// Each group's weighted share of N_f, and last the energy. Each is kept as two parts on fixed grids, so that adding up
/// fields is exact: the result is the same to the last bit however they are split over ranks and passes.
using Sums = std::vector<double>;

inline Sums empty_sums(Index groups) { return Sums(2 * (groups + 1)); }

inline void add_term(Sums& sums, Index i, double term) {
  const double coarse = std::round(term * 0x1p16) * 0x1p-16;
  sums[2 * i] += coarse;
  sums[2 * i + 1] += std::round((term - coarse) * 0x1p52) * 0x1p-52;
}

inline double value_of(const Sums& sums, Index i) { return sums[2 * i] + sums[2 * i + 1]; }
inline double total_energy(const Sums& sums) { return value_of(sums, std::ssize(sums) / 2 - 1); }
inline double total_number(const Sums& sums) {
  double total = 0;
  for (Index g = 0; g + 1 < std::ssize(sums) / 2; ++g) total += value_of(sums, g);
  return total;
}

/// The standard error of total_number, from the spread of the groups.
inline double number_error(const Roster& roster, const Sums& sums) {
  if (std::holds_alternative<Exact>(roster.ensemble())) return 0;
  if (roster.groups() < 2) return std::numeric_limits<double>::quiet_NaN();
  const double mean = total_number(sums);
  double spread = 0;
  for (Index g = 0; g < roster.groups(); ++g) {
    const double share = static_cast<double>(roster.draws_in(g)) / static_cast<double>(roster.draws());
    spread += share * std::pow(value_of(sums, g) / share - mean, 2);
  }
  return std::sqrt(spread / static_cast<double>(roster.groups() - 1));
}

/// Sums less their values at step 0. An ensemble that takes several passes *banks* those of each measured step, and its
/// last pass finds them here.
class Ledger {
 public:
  explicit Ledger(Index groups) : now_(empty_sums(groups)), origin_(now_) {}

  /// The sums of this pass at a step. Step 0 opens a pass.
  void record(Index step, const Sums& sums) {
    now_ = sums;
    if (step > 0) return;
    origin_ = sums;
    banked_through_ = -1;
  }

  /// Adds the recorded sums to those of earlier passes, if that has not been done.
  void bank(Index step) {
    if (step > std::exchange(banked_through_, step)) banked_[step] = total(step);
  }

  [[nodiscard]] bool has_banked(Index step) const { return banked_.contains(step); }

  /// The recorded sums with those banked at this step.
  [[nodiscard]] Sums total(Index step) const {
    Sums sums = has_banked(step) ? banked_.at(step) : Sums(now_.size());
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += now_[i] - origin_[i];
    return sums;
  }

  [[nodiscard]] double number_at_start() const { return total_number(origin_); }

  void archive(Archive& file) {
    const auto width = static_cast<Index>(now_.size());
    file.array("fermions/sums", {width}, now_);
    file.array("fermions/sums_at_start", {width}, origin_);
    file.value("fermions/banked_through", banked_through_);
    Index rows = std::ssize(banked_);
    file.value("fermions/banked_rows", rows);
    std::vector<double> table;
    for (const auto& [step, sums] : banked_) {
      table.push_back(static_cast<double>(step));
      table.insert(table.end(), sums.begin(), sums.end());
    }
    table.resize(rows * (width + 1));
    if (rows > 0) file.array("fermions/banked", {rows, width + 1}, table);
    banked_.clear();
    for (auto row = table.begin(); row != table.end(); row += width + 1) {
      banked_[static_cast<Index>(*row)] = Sums(row + 1, row + width + 1);
    }
  }

 private:
  Sums now_;
  Sums origin_;
  std::map<Index, Sums> banked_;
  Index banked_through_ = -1;
};

}  // namespace ewlat::detail
