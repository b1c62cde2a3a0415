// What the table of a run says about the anomaly.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <ewlat/measure/photon.hpp>
#include <numbers>

namespace ewlat {

/// A quantity that should vanish, over the second half of a run.
struct Gap {
  double mean = 0;
  double rms = 0;
  double error = 0;  ///< the r.m.s. of one row's statistical error

  /// False if there is no error to compare with.
  [[nodiscard]] bool beyond_errors() const { return rms > 2 * error; }
};

struct AnomalyBalance {
  Gap number;                    ///< N_f − families × (N_cs − N_cs_Y)
  std::optional<Gap> b_minus_l;  ///< if the table has B and L
  /// N_f_bare − N_f, whose mean is what the filter missed. Its error is that of the mean, from the rows' scatter.
  std::optional<Gap> unfiltered;
};

/// Steps between rows at which the bare N_f averages well, from `least` on. It swings at twice the doublers' energies
/// 2r, 4r and 6r, and rows that kept in step with one of those would take a swing for a shift.
inline Index steps_off_the_swing(const FermionCouplings& couplings, double dt, Index least) {
  for (Index steps = least; steps < least + 10; ++steps) {
    const auto moves_on = [&](double doubler) {
      const double phase = 2 * static_cast<double>(steps) * std::asin(std::min(1.0, doubler * couplings.wilson_r * dt));
      return std::abs(std::remainder(phase, 2 * std::numbers::pi)) >= 1;
    };
    if (moves_on(2) && moves_on(4) && moves_on(6)) return steps;
  }
  return least;
}

/// The table needs N_cs, N_f and N_f_err, and N_cs_Y if there is hypercharge. `families` is that of the Yukawa
/// couplings, which three colours double.
inline AnomalyBalance anomaly_balance(const ObservableTable& table, int families) {
  const auto later = [&](std::string_view name) {
    const std::vector<double> all = detail::required_column(table, name);
    return std::vector(all.begin() + std::ssize(all) / 2, all.end());
  };
  const auto has = [&](std::string_view name) { return std::ranges::count(table.names, name) > 0; };
  const std::vector<double> errors = later(FermionNumberError::name);
  const auto gap = [&](std::string_view of, double factor, const std::vector<double>& b, double share_of_error) {
    const std::vector<double> a = later(of);
    Gap sums;
    for (std::size_t row = 0; row < a.size(); ++row) {
      const double difference = a[row] - factor * b[row];
      sums = {sums.mean + difference, sums.rms + difference * difference, sums.error + errors[row] * errors[row]};
    }
    const auto rows = static_cast<double>(a.size());
    return Gap{sums.mean / rows, std::sqrt(sums.rms / rows), share_of_error * std::sqrt(sums.error / rows)};
  };
  std::vector<double> anomaly = later(ChernSimons::name);
  if (has(HyperChernSimons::name))
    std::ranges::transform(anomaly, later(HyperChernSimons::name), anomaly.begin(), std::minus{});
  AnomalyBalance balance{gap(FermionNumber::name, families, anomaly, 1), {}, {}};
  // B − L is 2/3 of the difference of two independent halves of N_f.
  if (has(BaryonNumber::name)) balance.b_minus_l = gap(BaryonNumber::name, 1, later(LeptonNumber::name), 2.0 / 3);
  if (has(BareFermionNumber::name)) {
    Gap& missed = balance.unfiltered.emplace(gap(BareFermionNumber::name, 1, later(FermionNumber::name), 0));
    const double scatter2 = std::max(0.0, missed.rms * missed.rms - missed.mean * missed.mean);
    missed.error = std::sqrt(scatter2 / static_cast<double>(errors.size() - 1));
  }
  return balance;
}

}  // namespace ewlat
