// The change of N_cs between two packed link fields. chern_simons.hpp and plaquette_forms.hpp have the formulas.
#pragma once

#include <ewlat/bosons/plaquette_forms.hpp>
#include <ewlat/lattice/sweep.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// A work space. The links that it is given need one layer of their halo.
template <std::floating_point Number>
class ChernSimonsSums {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;
  using Links = GaugeField<Real>;
  template <class T>
  using Transient = typename Sweep<Number>::template Transient<T>;

 public:
  explicit ChernSimonsSums(Sweep<Number> sweep);

  static double bytes(const Sweep<Number>& sweep) {
    return (sizeof(SU2Link<Real>) + 11 * sizeof(SU2Algebra<Real>)) * static_cast<double>(sweep.stored().volume());
  }

  BothForms<double> by_trapezoid(const Links& before, const Links& after);
  /// It leaves the links half-way along the chord in `middle`, which may be `before` itself.
  BothForms<double> by_chord(const Links& before, Links& middle, const Links& after);

 private:
  /// Σ e_i·B̄_i/8π² with the B̄ of `u`. For the chord rule `from` is half-way, and otherwise e_i is vec(to from†).
  template <Axis i>
  BothForms<double> along(const Links& u, const Links& from, const Links& to, bool by_chord) {
    constexpr Axis j = next(i);
    constexpr Axis k = next(j);
    const auto squares = [&](int y) {
      sweep_.for_each(y, [&](At x) { plaquette_.set(x, plaquette(u, x, j, k)); });
      if (i != axis_z) sweep_.update_halo(y, Side::below, 1, plaquette_);
    };
    const auto oblongs = [&](int y) {
      sweep_.for_each(y, [&](At x) { loops_.set(x, with_neighbours(u, plaquette_, x, j, k)); });
      if (i != axis_z) sweep_.update_halo(y, Side::both, 1, loops_);
    };
    const auto corners = [&](int y) {
      sweep_.for_each(y, [&](At x) { corners_.set(x, at_corners(u, loops_, x, j, k)); });
      if (i != axis_z) sweep_.update_halo(y, Side::below, 1, corners_);
    };
    const auto field = [&](int y) {
      sweep_.for_each(y, [&](At x) { b_.set(x, magnetic_field(u, corners_, x, j, k)); });
      if (i == axis_z) sweep_.update_halo(y, Side::both, 2, b_);
    };
    auto rows = sweep_.template row_sums<BothForms<Real>>();
    const auto add_up = [&](int y) {
      sweep_.sum(y, rows, [&](At x) {
        const SU2Algebra<Real> e = by_chord ? chord(from[i][x], to[i][x]) : vec(to[i][x] * adjoint(from[i][x]));
        return e_dot_b(Real(over_8pi2) * e, on_link(u, b_, x, i));
      });
    };
    constexpr int across = i == axis_y ? 1 : 0;  // whether the sweep goes along i, or within the plaquettes' plane
    constexpr int within = 1 - across;
    sweep_.run(Stage{0, 0, squares}, Stage{within, 0, oblongs}, Stage{within, within, corners}, Stage{within, 0, field},
               Stage{across, 2 * across, add_up});
    return sweep_.total(rows);
  }
  [[gnu::noinline]] BothForms<double> along_all(const Links& u, const Links& from, const Links& to, bool by_chord) {
    return along<axis_x>(u, from, to, by_chord) + along<axis_y>(u, from, to, by_chord) +
           along<axis_z>(u, from, to, by_chord);
  }

  Sweep<Number> sweep_;
  Transient<SU2Link<Real>> plaquette_;
  Transient<PlaneLoops<Real>> loops_;
  Transient<PlaneLoops<Real>> corners_;
  Transient<BothForms<SU2Algebra<Real>>> b_;
  std::array<Transient<SU2Algebra<Real>>, 3> chords_;
};

#if EWLAT_DEFINITIONS

template <std::floating_point Number>
ChernSimonsSums<Number>::ChernSimonsSums(Sweep<Number> sweep)
    : sweep_(std::move(sweep)),
      plaquette_(sweep_),
      loops_(sweep_),
      corners_(sweep_),
      b_(sweep_),
      chords_{Transient<SU2Algebra<Real>>(sweep_), Transient<SU2Algebra<Real>>(sweep_),
              Transient<SU2Algebra<Real>>(sweep_)} {}

template <std::floating_point Number>
BothForms<double> ChernSimonsSums<Number>::by_trapezoid(const Links& before, const Links& after) {
  return along_all(before, before, after, false) + along_all(after, before, after, false);
}

template <std::floating_point Number>
BothForms<double> ChernSimonsSums<Number>::by_chord(const Links& before, Links& middle, const Links& after) {
  const auto chords = [&](int y) {
    for (const Axis j : axes) {
      sweep_.for_each(y, [&](At x) {
        const SU2Link<Real> link = half_way(before[j][x], after[j][x]);
        chords_[j].set(x, chord(link, after[j][x]));
        middle[j][x] = link;
      });
      sweep_.update_halo(y, Side::both, j == axis_z ? 2 : 1, middle[j]);
    }
    sweep_.update_halo(y, Side::both, 2, chords_[axis_z]);
  };
  auto rows = sweep_.template row_sums<Real>();
  const auto cubic = [&](int y) {
    sweep_.sum(y, rows, [&](At x) {
      const auto e = [&](Axis j) { return on_site(std::as_const(middle)[j], chords_[j], x, j); };
      return dot(e(axis_x), cross(e(axis_y), e(axis_z)));
    });
  };
  sweep_.run(Stage{0, 0, chords}, Stage{2, 1, cubic});
  const double third_order = over_8pi2 / 4 * sweep_.total(rows);
  return along_all(middle, middle, after, true) + BothForms<double>{third_order, third_order};
}

#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
