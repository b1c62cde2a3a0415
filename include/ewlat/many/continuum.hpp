// The continuum limit of a mean over mirror pairs: the same seeds on several lattices in one box, and a fit in a².
//
// A seed draws the same long waves on each lattice, so its runs are correlated, and their differences are quiet. The
// coarse lattices are cheap, and so take most seeds. The fine ones need only enough to give those differences.
#pragma once

#include <ewlat/core/doubts.hpp>
#include <ewlat/many/asymmetry.hpp>

#if EWLAT_DEFINITIONS
#include <Eigen/LU>
#include <map>
#endif

namespace ewlat {

/// One lattice of a limit.
struct Spacing {
  Geometry box;
  double am_h;

  /// "spacing-0.75".
  [[nodiscard]] std::string name() const { return "spacing-" + detail::rounded(am_h, 6); }
};

/// The lattices that fill the same box as `one`, with the nearest am_H to these, from the coarsest to the finest.
std::vector<Spacing> spacings_in(const Spacing& one, std::vector<double> am_h);

/// The first of the seeds, which a lattice takes: their number falls as a³ from that of the coarsest.
std::vector<std::uint64_t> seeds_on(const Spacing& lattice, const Spacing& coarsest, std::vector<std::uint64_t> seeds);

struct PairsOnLattice {
  Spacing lattice;
  std::vector<QuenchPair> pairs;
};

/// run_pairs() on each lattice, with its seeds_on() and its own runner. After a run that stops, no further lattice is
/// begun. One without a finished pair is left out.
std::vector<PairsOnLattice> run_pairs(const PairPlan& plan, const std::vector<Spacing>& lattices,
                                      const std::function<QuenchRunner(const Spacing&)>& runner_on);

/// That of a mean which is no limit.
inline Doubts one_lattice_doubts(const Spacing& lattice) {
  return {detail::text("eta is that of one lattice, with am_H = ", detail::rounded(lattice.am_h, 3),
                       ", and its error leaves out the lattice's: take the limit a -> 0 from several spacings")};
}

/// The line mean + slope (am_H)². Its error is NaN unless two lattices have two pairs each.
struct ContinuumLimit : PairMean {
  double slope = 0;
  double missed = 0;  ///< the part of the error that stands for a term in a⁴
  Doubts doubts{};
};

/// At each row of the coarsest lattice. The others are interpolated in time, and the last rows go together. `jump` is
/// as for mean_over_pairs(). One lattice gives its own mean, with a doubt.
std::vector<ContinuumLimit> continuum_limit(const std::vector<PairsOnLattice>& lattices, std::string_view column,
                                            double jump = 0.5);

#if EWLAT_DEFINITIONS

namespace detail {

/// The mean of one pair, at u = (a/a of the coarsest lattice)².
struct AtSpacing {
  double u;
  double value;
};
/// By seed, and then from the coarsest lattice to the finest.
using SeedSeries = std::map<std::uint64_t, std::vector<AtSpacing>>;

/// A polynomial in u with so many terms, by generalised least squares. Its weights take the correlation of a seed's
/// values to be exp(−|u − u′|), and do not depend on the data. Were that wrong, the fit would only be noisier: its
/// errors come from leaving out one seed at a time.
template <int Terms>
class SpacingFit {
  using Vector = Eigen::Matrix<double, Terms, 1, Eigen::DontAlign>;  // and so the same for every SIMD width
  using Matrix = Eigen::Matrix<double, Terms, Terms, Eigen::DontAlign>;

 public:
  explicit SpacingFit(const SeedSeries& seeds) {
    const auto powers = [](double u) { return Vector::NullaryExpr([u](Index i) { return std::pow(u, i); }).eval(); };
    for (const auto& [seed, series] : seeds) {
      Normal& own = of_seed_.emplace_back();
      AtSpacing last{0, 0};
      for (const AtSpacing& now : series) {  // what is new on each lattice is independent of the rest
        const double r = last.u > 0 ? std::exp(now.u - last.u) : 0;
        const Vector design = powers(now.u) - r * powers(last.u);
        own.matrix += design * design.transpose() / (1 - r * r);
        own.vector += design * (now.value - r * last.value) / (1 - r * r);
        last = now;
      }
      all_.matrix += own.matrix;
      all_.vector += own.vector;
    }
  }

  [[nodiscard]] double coefficient(int i) const { return (all_.matrix.inverse() * all_.vector)[i]; }

  /// The scatter counts one more pair that lies a jump off, and Student's t the seeds that carry the weight.
  [[nodiscard]] double error(int i, double jump) const {
    const Vector row = all_.matrix.inverse().col(i);
    const double whole = coefficient(i);
    double scatter = 0;
    double weight2 = 0;
    double weight4 = 0;
    for (const Normal& own : of_seed_) {
      scatter += std::pow(((all_.matrix - own.matrix).inverse() * (all_.vector - own.vector))[i] - whole, 2);
      const double weight = row.dot(own.matrix * row);
      weight2 += weight;
      weight4 += weight * weight;
    }
    const auto seeds = static_cast<double>(of_seed_.size());
    const Index freedom = std::max<Index>(1, std::llround(weight2 * weight2 / weight4) - 1);
    return student_factor(freedom) * std::sqrt(scatter * (seeds - 1) / seeds + jump * jump * weight4 / weight2);
  }

 private:
  struct Normal {
    Matrix matrix = Matrix::Zero();
    Vector vector = Vector::Zero();
  };

  std::vector<Normal> of_seed_;
  Normal all_;
};

/// `with_errors` is the number of lattices that have two pairs or more.
inline ContinuumLimit limit_of(SeedSeries seeds, double coarsest, Index with_errors, double jump) {
  const SpacingFit<2> line(seeds);
  ContinuumLimit limit{{line.coefficient(0), std::nan("")}, line.coefficient(1) / (coarsest * coarsest)};
  // The coefficient of u² is taken to be a tenth of the others, unless the runs show that it is more.
  double bend = 0.1 * (std::abs(line.coefficient(0)) + std::abs(line.coefficient(1)));
  if (with_errors > 2) {
    const SpacingFit<3> curve(seeds);
    const double found = std::abs(curve.coefficient(2));
    const double error = curve.error(2, jump);
    bend = std::max(bend, found - 2 * error);
    if (found > 3 * error) {
      limit.doubts.push_back(text("the means lie ", rounded(found / error, 2),
                                  " errors off a line in a^2, so their limit is unsure: use smaller spacings"));
    }
  }
  for (auto& of_seed : seeds) {
    for (AtSpacing& one : of_seed.second) one.value = one.u * one.u;
  }
  limit.missed = bend * std::abs(SpacingFit<2>(seeds).coefficient(0));
  if (with_errors > 1) limit.error = std::hypot(line.error(0, jump), limit.missed);
  return limit;
}

/// Between the rows, or at the nearest.
inline double interpolated(const std::vector<double>& times, const std::vector<double>& values, double time) {
  const Index after = std::ranges::lower_bound(times, time) - times.begin();
  if (after == 0 || after == std::ssize(times)) return after == 0 ? values.front() : values.back();
  return std::lerp(values[after - 1], values[after], (time - times[after - 1]) / (times[after] - times[after - 1]));
}

}  // namespace detail

EWLAT_INLINE std::vector<Spacing> spacings_in(const Spacing& one, std::vector<double> am_h) {
  using namespace detail;
  require(!am_h.empty(), "a limit needs at least one spacing");
  require_within("am_h", one.am_h, 1e-6, 100.0);
  for (const double spacing : am_h) require_within("a spacing", spacing, 1e-6, 100.0);
  std::ranges::sort(am_h, std::greater{});
  // A lattice of the same shape is a whole multiple of the smallest one.
  const Index unit = std::gcd(one.box[axis_x], std::gcd(one.box[axis_y], one.box[axis_z]));
  const double length = static_cast<double>(unit) * one.am_h;
  std::vector<Spacing> all;
  for (const double spacing : am_h) {
    const Index multiple = std::llround(length / spacing);
    const double nearest = length / static_cast<double>(multiple);
    require(std::abs(nearest / spacing - 1) < 0.1, "no lattice with a spacing near ", spacing,
            " fills the box of sites = ", one.box.name(), " at am_h = ", one.am_h,
            ": choose sites with a larger common factor");
    require(all.empty() || nearest < all.back().am_h, "two spacings near ", spacing,
            " give the same lattice: leave one out");
    const auto side = [&](Axis j) { return one.box[j] / unit * multiple; };
    all.push_back({{side(axis_x), side(axis_y), side(axis_z)}, multiple == unit ? one.am_h : nearest});
  }
  return all;
}

EWLAT_INLINE std::vector<std::uint64_t> seeds_on(const Spacing& lattice, const Spacing& coarsest,
                                                 std::vector<std::uint64_t> seeds) {
  const Index share = detail::divide_up(std::ssize(seeds) * coarsest.box.volume(), lattice.box.volume());
  seeds.resize(std::min(std::ssize(seeds), std::max<Index>(2, share)));
  return seeds;
}

EWLAT_INLINE std::vector<PairsOnLattice> run_pairs(const PairPlan& plan, const std::vector<Spacing>& lattices,
                                                   const std::function<QuenchRunner(const Spacing&)>& runner_on) {
  std::vector<PairsOnLattice> all;
  for (const Spacing& lattice : lattices) {
    PairPlan own = plan;
    own.seeds = seeds_on(lattice, *std::ranges::max_element(lattices, {}, &Spacing::am_h), plan.seeds);
    std::vector<QuenchPair> pairs = run_pairs(own, runner_on(lattice));
    const bool stopped = pairs.size() < own.seeds.size();
    if (!pairs.empty()) all.push_back({lattice, std::move(pairs)});
    if (stopped) break;
  }
  return all;
}

EWLAT_INLINE std::vector<ContinuumLimit> continuum_limit(const std::vector<PairsOnLattice>& lattices,
                                                         std::string_view column, double jump) {
  using namespace detail;
  require(!lattices.empty(), "a limit needs at least one lattice");
  std::vector<ContinuumLimit> limits;
  const double coarsest = lattices[0].lattice.am_h;
  if (lattices.size() == 1) {
    const Doubts alone = one_lattice_doubts(lattices[0].lattice);
    for (const PairMean& mean : mean_over_pairs(lattices[0].pairs, column, jump)) limits.push_back({mean, 0, 0, alone});
    return limits;
  }
  require(!lattices[0].pairs.empty(), "a mean needs at least one pair");
  const std::vector<double> times = required_column(lattices[0].pairs[0].plain, "mH_t");
  std::vector<SeedSeries> by_row(times.size());
  double last = HUGE_VAL;
  for (const auto& [lattice, pairs] : lattices) {
    require(lattice.am_h < std::exchange(last, lattice.am_h), "the lattices must go from the coarsest to the finest");
    const std::vector<std::vector<double>> means = pair_means(pairs, column);
    const std::vector<double> own_times = pairs[0].plain.column("mH_t");
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      for (std::size_t row = 0; row < times.size(); ++row) {
        const double time = row + 1 == times.size() ? own_times.back() : times[row];
        by_row[row][pairs[i].seed].push_back(
            {std::pow(lattice.am_h / coarsest, 2), interpolated(own_times, means[i], time)});
      }
    }
  }
  const Index with_errors =
      std::ranges::count_if(lattices, [](const PairsOnLattice& one) { return one.pairs.size() > 1; });
  for (SeedSeries& seeds : by_row) limits.push_back(limit_of(std::move(seeds), coarsest, with_errors, jump));
  return limits;
}

#endif

}  // namespace ewlat
