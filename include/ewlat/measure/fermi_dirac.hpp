// The temperature of a spectrum of fermions.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace ewlat::detail {

/// The states of one bin.
struct OccupiedBin {
  double states;
  double occupation;
  double energy;  ///< their mean
  double spread;  ///< the standard deviation of their energies

  /// The mean of 1/(e^{ε/T} + 1) over the states, as if they lay one standard deviation to each side.
  [[nodiscard]] double fermi_dirac(double temperature) const {
    const auto f = [&](double e) { return 1 / (std::exp(e / temperature) + 1); };
    return (f(energy - spread) + f(energy + spread)) / 2;
  }
};

struct FermiDiracFit {
  double temperature;
  double misfit;
};

/// The least squares of the occupations, in which each state counts once. The misfit is the r.m.s. of what the fit
/// leaves, over that of the occupations. If no bin has a thousandth of a particle, the temperature is 0, and the misfit
/// NaN.
inline FermiDiracFit fit_fermi_dirac(const std::vector<OccupiedBin>& bins) {
  if (std::ranges::none_of(bins, [](const OccupiedBin& bin) { return bin.states * bin.occupation > 1e-3; }))
    return {0, std::nan("")};
  const auto squares = [&](const auto& term) {
    double sum = 0;
    for (const OccupiedBin& bin : bins) sum += bin.states * std::pow(term(bin), 2);
    return sum;
  };
  const auto left = [&](double log_t) {
    return squares([&](const OccupiedBin& bin) { return bin.occupation - bin.fermi_dirac(std::exp(log_t)); });
  };
  // A scan from T = 10⁻⁵ to 10⁵, and then finer and finer ones about the best point.
  double best = 0;
  for (int scan = 0; scan < 11; ++scan) {
    const int reach = scan == 0 ? 46 : 4;
    const double centre = best;
    double least = left(best);
    for (int i = -reach; i <= reach; ++i) {
      const double log_t = centre + std::ldexp(i, -2 - 2 * scan);
      if (const double here = left(log_t); here < least) {
        least = here;
        best = log_t;
      }
    }
  }
  return {std::exp(best), std::sqrt(left(best) / squares([](const OccupiedBin& bin) { return bin.occupation; }))};
}

}  // namespace ewlat::detail
