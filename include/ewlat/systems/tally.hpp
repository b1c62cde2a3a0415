// A measurement of the fermions on its way from single fields, over ranks and passes, to a mean with its error.
#pragma once

#include <cmath>
#include <ewlat/fermions/roster.hpp>
#include <functional>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace ewlat {

/// The expectation values of the components of a measurement.
struct FermionEstimate {
  std::vector<double> mean;
  /// Their standard errors, from the spread of the replicas or pairs: 0 for Exact, and NaN for one replica or pair.
  std::vector<double> error;
};

namespace detail {

using Derivation = std::function<std::vector<double>(const std::vector<double>& means)>;

/// The weighted sum of each component over the fields of each group of draws. Each sum is kept as parts on fixed
/// grids, so that adding is exact: the result is the same to the last bit however the fields are split over ranks and
/// passes. The grids are 2⁻¹⁶, 2⁻⁵², 2⁻⁸⁸ and so on.
class Tally {
 public:
  /// Two grids serve numbers of order 1, and eight any number down to 10⁻⁶⁴.
  static constexpr Index usual_grids = 2, all_grids = 8;

  Tally(Index groups, Index components, Index grids = usual_grids)
      : components_(components), grids_(grids), parts_(grids * groups * components) {}

  [[nodiscard]] Index groups() const { return std::ssize(parts_) / (grids_ * components_); }
  [[nodiscard]] Index grids() const { return grids_; }
  [[nodiscard]] Index components() const { return components_; }

  /// By group, component and part. Tallies add up number by number.
  [[nodiscard]] std::span<double> numbers() { return parts_; }
  [[nodiscard]] std::span<const double> numbers() const { return parts_; }
  [[nodiscard]] std::span<double> parts(Index group, Index i) { return numbers().subspan(place(group, i), grids_); }

  void add(Index group, Index i, double term) {
    double grid = 0x1p-16;
    for (double& part : parts(group, i)) {
      const double piece = std::round(term / grid) * grid;
      part += piece;
      term -= piece;
      grid *= 0x1p-36;
    }
  }

  friend Tally operator+(Tally a, const Tally& b) {
    for (std::size_t i = 0; i < a.parts_.size(); ++i) a.parts_[i] += b.parts_[i];
    return a;
  }
  friend Tally operator-(Tally a, const Tally& b) {
    for (std::size_t i = 0; i < a.parts_.size(); ++i) a.parts_[i] -= b.parts_[i];
    return a;
  }

  [[nodiscard]] double total(Index i) const {
    double sum = 0;
    for (Index group = 0; group < groups(); ++group) sum += value(group, i);
    return sum;
  }

  /// For a tally of all the fields of this roster.
  [[nodiscard]] FermionEstimate estimate(const Roster& roster) const {
    FermionEstimate result;
    for (Index i = 0; i < components_; ++i) {
      result.mean.push_back(total(i));
      result.error.push_back(roster.exact() ? 0 : standard_error(roster, i));
    }
    return result;
  }

  /// The same for numbers that follow from the means. Their errors come from leaving out each group in turn.
  [[nodiscard]] FermionEstimate estimate(const Roster& roster, const Derivation& derive) const {
    const std::vector<double> means = estimate(roster).mean;
    FermionEstimate result{derive(means), {}};
    result.error.assign(result.mean.size(),
                        roster.exact() || groups() > 1 ? 0 : std::numeric_limits<double>::quiet_NaN());
    for (Index group = 0; groups() > 1 && group < groups(); ++group) {
      const double rest = 1 - static_cast<double>(roster.draws_in(group)) / static_cast<double>(roster.draws());
      std::vector<double> others = means;
      for (Index i = 0; i < components_; ++i) others[i] = (means[i] - value(group, i)) / rest;
      others = derive(others);
      for (std::size_t i = 0; i < others.size(); ++i) result.error[i] += rest * std::pow(others[i] - result.mean[i], 2);
    }
    for (double& error : result.error) error = std::sqrt(error);
    return result;
  }

 private:
  [[nodiscard]] Index place(Index group, Index i) const { return grids_ * (group * components_ + i); }
  [[nodiscard]] double value(Index group, Index i) const {
    const auto first = parts_.begin() + place(group, i);
    return std::accumulate(first, first + grids_, 0.0);
  }

  [[nodiscard]] double standard_error(const Roster& roster, Index i) const {
    if (groups() < 2) return std::numeric_limits<double>::quiet_NaN();
    const double mean = total(i);
    double spread = 0;
    for (Index group = 0; group < groups(); ++group) {
      const double share = static_cast<double>(roster.draws_in(group)) / static_cast<double>(roster.draws());
      spread += share * std::pow(value(group, i) / share - mean, 2);
    }
    return std::sqrt(spread / static_cast<double>(groups() - 1));
  }

  Index components_;
  Index grids_;
  std::vector<double> parts_;
};

}  // namespace detail
}  // namespace ewlat
