// The mean over mirror pairs with its error, and the baryon asymmetry that follows from it.
#pragma once

#include <ewlat/lattice/geometry.hpp>
#include <ewlat/many/pairs.hpp>
#include <numbers>
#include <numeric>

namespace ewlat {

/// The true mean lies within one error of this one at least about 68% of the time, for any number of pairs above one.
struct PairMean {
  double mean;
  double error;  ///< NaN for one pair
};

/// From the mean of each pair. A winding that fails to cancel changes that by a whole `jump`, and may be too rare to
/// have been seen. So the scatter counts one more pair that lies a jump off. Student's t then allows for a small
/// sample.
PairMean mean_over_pairs(const std::vector<double>& values, double jump);

/// The same at each row of a column. The jump is ½ for N_w and N_cs, and half the number of families for N_f.
std::vector<PairMean> mean_over_pairs(const std::vector<QuenchPair>& pairs, std::string_view column, double jump = 0.5);

enum class WindingOf { fields, cooled_fields };
inline std::string column_of(WindingOf winding) { return winding == WindingOf::fields ? "N_w" : "N_w_cooled"; }

/// The share of the runs that had their final N_w in at most half of the rows of this last stretch of m_H t, or of
/// their last two rows. A brief change does not count: one comes and goes whenever the Higgs field swings close to
/// zero. In cooled fields any change counts, from the last row before the stretch on.
double unsettled_share(const std::vector<QuenchPair>& pairs, double mh_t, WindingOf winding = WindingOf::fields);

/// η = n_B/n_γ today, for a mean N_w in this box. Three generations give n_B = 3N_w/L³. The released energy density
/// heats g* = 86.25 species to (π²/30)g*T⁴, whose entropy is s = (2π²/45)g*T³, and today s = 7.04 n_γ.
inline double baryon_to_photon_ratio(double n_w, const Geometry& box, double released_energy) {
  constexpr double species = 86.25 * std::numbers::pi * std::numbers::pi;
  detail::require(released_energy > 0, "the released energy density is ", released_energy, ": it must be positive");
  const double temperature = std::pow(30 * released_energy / species, 0.25);
  const double entropy = 2 * species / 45 * std::pow(temperature, 3);
  return 7.04 * 3 * n_w / static_cast<double>(box.volume()) / entropy;
}

#if EWLAT_DEFINITIONS

namespace detail {

/// The t within ± which Student's distribution has the weight that a Gaussian has within one standard deviation.
/// With t = √ν tan φ, its density is proportional to cos^{ν−1}φ.
inline double student_factor(Index freedom) {
  const auto nu = static_cast<double>(freedom);
  if (freedom > 200) return 1 + 0.5 / nu;
  const auto integral = [&](double end) {  // of cosⁿ from 0, by its recurrence in n
    double sum = freedom % 2 == 1 ? end : std::sin(end);
    for (auto n = static_cast<int>(3 - freedom % 2); n < freedom; n += 2)
      sum = (std::pow(std::cos(end), n - 1) * std::sin(end) + (n - 1) * sum) / n;
    return sum;
  };
  const double wanted = std::erf(1 / std::numbers::sqrt2) * integral(std::numbers::pi / 2);
  double angle = 0;
  for (int bit = 0; bit < 50; ++bit) {
    const double step = std::ldexp(std::numbers::pi / 4, -bit);
    if (integral(angle + step) < wanted) angle += step;
  }
  return std::sqrt(nu) * std::tan(angle);
}

/// The mean of a column over the two runs, for each pair and row.
inline std::vector<std::vector<double>> pair_means(const std::vector<QuenchPair>& pairs, std::string_view column) {
  require(!pairs.empty(), "a mean needs at least one pair");
  const std::vector<double> times = required_column(pairs[0].plain, "mH_t");
  const auto has_times = [&](const ObservableTable& run) {  // to the digits of a file
    return std::ranges::equal(run.column("mH_t"), times,
                              [](double a, double b) { return std::abs(a - b) <= 1e-12 * b; });
  };
  std::vector<std::vector<double>> means;
  for (const auto& [seed, plain, mirrored] : pairs) {
    require(has_times(plain) && has_times(mirrored), "the runs of seeds ", pairs[0].seed, " and ", seed,
            " do not all have their rows at the same times: one is cut short, or has another schedule");
    std::vector<double>& rows = means.emplace_back(required_column(plain, column));
    std::ranges::transform(rows, required_column(mirrored, column), rows.begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  return means;
}

}  // namespace detail

EWLAT_INLINE PairMean mean_over_pairs(const std::vector<double>& values, double jump) {
  detail::require(!values.empty(), "a mean needs at least one pair");
  const auto n = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / n;
  if (values.size() == 1) return {mean, std::nan("")};
  double scatter = jump * jump;
  for (const double value : values) scatter += (value - mean) * (value - mean);
  return {mean, detail::student_factor(std::ssize(values) - 1) * std::sqrt(scatter / (n * (n - 1)))};
}

EWLAT_INLINE std::vector<PairMean> mean_over_pairs(const std::vector<QuenchPair>& pairs, std::string_view column,
                                                   double jump) {
  const std::vector<std::vector<double>> by_pair = detail::pair_means(pairs, column);
  std::vector<PairMean> means;
  for (std::size_t row = 0; row < by_pair[0].size(); ++row) {
    std::vector<double> values(pairs.size());
    std::ranges::transform(by_pair, values.begin(), [&](const auto& rows) { return rows[row]; });
    means.push_back(mean_over_pairs(values, jump));
  }
  return means;
}

EWLAT_INLINE double unsettled_share(const std::vector<QuenchPair>& pairs, double mh_t, WindingOf winding) {
  const bool cooled = winding == WindingOf::cooled_fields;
  double unsettled = 0;
  for (const QuenchPair& pair : pairs) {
    for (const ObservableTable* run : {&pair.plain, &pair.mirrored}) {
      const std::vector<double> times = detail::required_column(*run, "mH_t");
      const std::vector<double> n_w = detail::required_column(*run, column_of(winding));
      const Index since = std::ranges::lower_bound(times, times.back() - mh_t) - times.begin();
      const auto first = n_w.begin() + std::max<Index>(0, cooled ? since - 1 : std::min(since, std::ssize(times) - 2));
      const Index others = n_w.end() - first - std::count(first, n_w.end(), n_w.back());
      if (cooled ? others > 0 : 2 * others >= n_w.end() - first) ++unsettled;
    }
  }
  return unsettled / static_cast<double>(2 * pairs.size());
}

#endif

}  // namespace ewlat
