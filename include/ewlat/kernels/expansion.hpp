// Chebyshev polynomials of h on a copy of one batch of fields.
//
// For x = h/bound, φ_m = (−i)^m T_m(x)ψ obeys φ_{m+1} = φ_{m−1} − 2i x φ_m, which is the leapfrog among frozen bosons.
// Each step gives two moments μ_m = ψ†T_mψ: μ_{2m} = 2|φ_m|² − μ₀, and μ_{2m−1} = 2 Re φ_{m−1}†iφ_m − μ₁.
#pragma once

#include <ewlat/core/subnormals.hpp>
#include <ewlat/kernels/blocking.hpp>
#include <ewlat/kernels/sums.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Real>
class BatchExpansion {
 public:
  using B = Batch<Real>;
  using Spinor = TwoSpinor<B>;

  /// Two levels of φ and one of χ, each with both sublattices.
  static Storage<Spinor> work_space(const Roster& roster) { return Storage<Spinor>(layout_of(roster).size() / 2 * 3); }
  static double bytes(const Roster& roster) {
    return 1.5 * static_cast<double>(layout_of(roster).size() * sizeof(Spinor)) +
           static_cast<double>(window_steps * all_rows(roster.geometry()).size() * sizeof(FieldTally<B>));
  }

  BatchExpansion(const Roster& roster, Range fields, const StepFields<Real>& bosons, double bound,
                 Storage<Spinor>& space)
      : roster_(roster),
        layout_(layout_of(roster)),
        phi_(roster, fields, layout_.shape(), space.data()),
        bosons_(bosons),
        bound_(bound),
        found_(fields.size()) {
    for (Index lane = 0; lane < fields.size(); ++lane)
      set_number(sign_, lane, static_cast<Real>(std::copysign(1, roster.weight(fields.begin + lane))));
  }

  /// For fields that hold ψ(n), of this parity, and ψ(n+1).
  ///
  /// Staggered time needs ψ̄ too, which is ψ(n) as its neighbours in time give it. One sublattice has only half of ψ(n),
  /// and ψ̄ is the other half. Where a field has a time doubler, ψ(n) is the sum of its two members and ψ̄ their
  /// difference.
  std::vector<FieldMoments> moments(const FieldBatch<Real>& psi, int parity, double dt, const Expansion& expansion) && {
    measured_ = expansion.measured;
    for (FieldMoments& field : found_) field.moments.resize(2 * measured_ + 1);
    const double share = roster_.staggered() ? 0.5 : 1;
    if (psi.shape().both_sublattices) {
      for_each_part([&](Row row, int s, int p) { copy(psi, parity, 0, row, s, p); });
      add_moments(share, expansion.filter);
    }
    if (roster_.staggered()) {
      find_bar(psi, parity, dt, expansion.inverse_norm);
      for_each_part([&](Row row, int s, int p) {
        const bool own = !psi.shape().both_sublattices && psi.shape().has(parity, s);
        std::copy_n((own ? psi.multiplets(parity, s, row) : chi(s, row))[p], length(), phi_.multiplets(0, s, row)[p]);
      });
      add_moments(share, expansion.filter);
    }
    return std::move(found_);
  }

  /// Multiplies both levels of the fields ξ by their functions. With one sublattice, the two levels together are ξ.
  void warm(const FieldBatch<Real>& psi, const WarmSeries& series) && {
    for (const int level : {0, 1}) {
      for_each_part([&](Row row, int s, int p) {
        const int source = psi.shape().has(level, s) ? level : 1 - level;
        const auto from = level == 0 || roster_.equal_time() ? psi.multiplets(source, s, row) : chi(s, row);
        std::copy_n(from[p], length(), phi_.multiplets(0, s, row)[p]);
      });
      expand(level == 0 ? series.now : series.before);
      for_each_part([&](Row row, int s, int p) {
        if (psi.shape().has(level, s)) std::copy_n(chi(s, row)[p], length(), psi.multiplets(level, s, row)[p]);
      });
    }
  }

 private:
  /// Two sums over a row, for each field.
  using Sums = FieldTally<B>;
  static constexpr int width = lanes<Real>;

  static Layout layout_of(const Roster& roster) {
    return {roster.geometry(), {roster.shape().families, roster.shape().singlets}};
  }
  [[nodiscard]] const Geometry& box() const { return layout_.geometry(); }
  [[nodiscard]] int length() const { return box()[axis_x]; }
  [[nodiscard]] int multiplets() const { return layout_.shape().multiplets(); }
  [[nodiscard]] Multiplets<Spinor> chi(int s, Row row) const {
    return {phi_.data() + layout_.size() + layout_.offset(s > 0 ? 0 : 1, 0, row), layout_.multiplet_stride()};
  }

  void copy(const FieldBatch<Real>& psi, int parity, int level, Row row, int s, int p) const {
    Spinor* to = phi_.multiplets(level, s, row)[p];
    psi.shape().has(parity, s) ? std::copy_n(psi.multiplets(parity, s, row)[p], length(), to)
                               : std::fill_n(to, length(), Spinor{});
  }

  /// χ = ψ̄ = (1 − dt²h²)^−½ [ψ(n+1) + i dt hψ(n)].
  void find_bar(const FieldBatch<Real>& psi, int parity, double dt, const std::vector<double>& inverse_norm) const {
    for_each_part([&](Row row, int s, int p) {
      copy(psi, parity, 1, row, s, p);
      copy(psi, 1 - parity, 0, row, s, p);
    });
    sweep(1, [&](int, Row row, Spinor* scratch) { phi_.update(row, 1, bosons_, -dt, scratch); });
    expand(inverse_norm);
  }

  /// Adds a share of the moments and of the number of φ₀.
  void add_moments(double share, const std::vector<double>& filter) {
    std::array<FieldTally<>, width> first{};  // μ₀ and μ₁
    expand(filter, [&](Index m, Index lane, const FieldTally<>& sums) {
      if (m > measured_) return;
      const auto [square, overlap] = sums;
      auto& [mu0, mu1] = first[lane];
      if (m == 0) mu0 = square;
      if (m == 1) mu1 = overlap;
      found_[lane].moments[2 * m] += share * (2 * square - mu0);
      if (m > 0) found_[lane].moments[2 * m - 1] += share * number<Real>(sign_, lane) * (2 * overlap - mu1);
    });
    RowTallies<Real> numbers(box(), std::ssize(found_));
    sweep(1, [&](int, Row row, Spinor*) {
      Sums sum;
      for (int p = 0; p < multiplets(); ++p)
        sum.number += B(p < layout_.shape().families ? -2 : 2) * sums_of(chi(1, row)[p], chi(-1, row)[p]).energy;
      numbers(0, row) = sum;
    });
    const FieldTallies by_field = numbers.by_field();
    for (std::size_t lane = 0; lane < found_.size(); ++lane) found_[lane].number += share * by_field[lane].number;
  }

  /// χ = Σ_m c_m T_m(σx)φ₀. Calls take(m, lane, sums) with |φ_m|² and Re φ_{m−1}†iφ_m, in the order of m.
  void expand(const std::vector<double>& c,
              const std::function<void(Index, Index, const FieldTally<>&)>& take = {}) const {
    for_each_part([&](Row row, int s, int p) {
      std::fill_n(phi_.multiplets(1, s, row)[p], length(), Spinor{});
      std::fill_n(chi(s, row)[p], length(), Spinor{});
    });
    RowTallies<Real> tallies(box(), Index{window_steps} * width);
    for (Index first = 0; first < std::ssize(c); first += window_steps) {
      const auto steps = static_cast<int>(std::min<Index>(window_steps, std::ssize(c) - first));
      sweep(steps,
            [&](int t, Row row, Spinor* scratch) { tallies(t, row) = step(first + t, c[first + t], row, scratch); });
      if (!take) continue;
      const FieldTallies sums = tallies.by_field();
      for (int t = 0; t < steps; ++t) {
        for (Index lane = 0; lane < std::ssize(found_); ++lane) take(first + t, lane, sums[Index{t} * width + lane]);
      }
    }
  }

  /// Makes a row of φ_m, and adds its term to χ.
  Sums step(Index m, double coefficient, Row row, Spinor* scratch) const {
    const auto level = static_cast<int>(m % 2);
    if (m > 0) phi_.update(row, 1 - level, bosons_, (m == 1 ? 1 : 2) / bound_, scratch);
    const B factor(static_cast<Real>(m % 4 < 2 ? coefficient : -coefficient));
    Sums sums;
    for (const int s : {1, -1}) {
      for (int p = 0; p < multiplets(); ++p) {
        const Spinor* now = phi_.multiplets(level, s, row)[p];
        if (m <= measured_) sums += sums_of(phi_.multiplets(1 - level, s, row)[p], now);
        // A step function has hardly any even terms.
        if (std::abs(coefficient) < 1e-12) continue;
        level == 0 ? add<false>(chi(s, row)[p], factor, now) : add<true>(chi(s, row)[p], factor * sign_, now);
      }
    }
    return sums;
  }

  /// |b|² and Re a†ib, along a row.
  [[gnu::flatten]] Sums sums_of(const Spinor* a, const Spinor* b) const {
    Sums sums;
    for (int x = 0, end = length(); x < end; ++x) sums += {dot(b[x], b[x]), twist(a[x], b[x])};
    return sums;
  }

  template <bool imaginary>
  [[gnu::flatten]] void add(Spinor* to, B factor, const Spinor* from) const {
    for (int x = 0, end = length(); x < end; ++x) to[x] = to[x] + factor * (imaginary ? times_i(from[x]) : from[x]);
  }

  void for_each_part(const std::function<void(Row, int s, int multiplet)>& visit) const {
    sweep(1, [&](int, Row row, Spinor*) {
      for (const int s : {1, -1}) {
        for (int p = 0; p < multiplets(); ++p) visit(row, s, p);
      }
    });
  }

  /// Calls visit(t, row, scratch) for each row and step.
  void sweep(int steps, const std::function<void(int, Row, Spinor*)>& visit) const {
    const Wavefront order(box(), steps, roster_.reach(), layout_.row_size() * Index{sizeof(Spinor)} * 3 / 2,
                          Caches::of_this_machine().for_a_thread());
    order.share(box().volume(), [&](int strip, int front) {
      auto scratch = FieldBatch<Real>::scratch_for(layout_);
      without_subnormals([&] { order.run(strip, front, [&](int t, Row row) { visit(t, row, scratch.data()); }); });
    });
  }

  const Roster& roster_;
  Layout layout_;
  FieldBatch<Real> phi_;  ///< level m mod 2 holds φ_m
  const StepFields<Real>& bosons_;
  double bound_;
  Index measured_ = -1;  ///< the last φ_m that gives moments
  B sign_ = B(1);        ///< σ
  std::vector<FieldMoments> found_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
