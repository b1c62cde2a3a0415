// The gradient flow of the links alone, along which N_cs is followed where they are rough.
//
// On a rough field the lattice's E·B counts less than a whole unit for a transition, and also drifts. In the continuum
// the change of N_cs does not depend on the path. So it is taken down the flow, across between two smooth fields, and
// back up. In a sequence of fields the ways down and up cancel, and their errors do not add up.
#pragma once

#include <ewlat/bosons/chern_simons_sums.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// All the links that it makes have one layer of their halo, and so must those that it is given.
template <std::floating_point Number>
class LinkFlow {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;

 public:
  using Links = GaugeField<Real>;

  /// The steps, each of a flow time ⅛, that make a thermal field smooth.
  static constexpr int smoothing = 6;

  explicit LinkFlow(const Sweep<Number>& sweep) : loop_(sweep.loop()) {}

  [[nodiscard]] Links unfilled() const {
    const auto one = [&] { return Lattice<SU2Link<Real>>(Unfilled{}, loop_.slab()); };
    return Links({one(), one(), one()});
  }
  /// `from` needs no halo.
  void copy(const Links& from, Links& to) const {
    for (const Axis j : axes) {
      loop_.for_each([&](At x) { to[j][x] = from[j][x]; });
      loop_.update_halo(1, to[j]);
    }
  }
  [[nodiscard]] Links copy_of(const Links& from) const {
    Links to = unfilled();
    copy(from, to);
    return to;
  }

  /// The mean of 1 − ½ tr plaquette, which is 1/β_L in a thermal state.
  [[nodiscard]] double roughness(const Links& u) const;
  /// Takes so many steps.
  void flow(Links& u, int steps) const;
  /// The same, and gives the change of N_cs.
  BothForms<double> follow(Links& u, int steps, ChernSimonsSums<Number>& sums) const;

 private:
  void step(const Links& from, Links& to) const;

  BasicSimdLoop<Number> loop_;
};

#if EWLAT_DEFINITIONS

template <std::floating_point Number>
double LinkFlow<Number>::roughness(const Links& u) const {
  const double sum = loop_.sum([&](At x) {
    Real three = 0;
    for (const Axis j : axes) three += 1 - plaquette(u, x, j, next(j)).q0;
    return three;
  });
  return sum / 3 / static_cast<double>(loop_.geometry().volume());
}

template <std::floating_point Number>
void LinkFlow<Number>::step(const Links& from, Links& to) const {
  for (const Axis j : axes) {
    loop_.for_each([&](At x) {
      to[j][x] = normalised(quaternion(Real(1), Real(1.0 / 16) * YangMillsTerm::force(from, x, j)) * from[j][x]);
    });
    loop_.update_halo(1, to[j]);
  }
}

template <std::floating_point Number>
void LinkFlow<Number>::flow(Links& u, int steps) const {
  Links other = unfilled();
  for (int n = 0; n < steps; ++n) {
    step(u, other);
    std::swap(u, other);
  }
}

template <std::floating_point Number>
BothForms<double> LinkFlow<Number>::follow(Links& u, int steps, ChernSimonsSums<Number>& sums) const {
  BothForms<double> change;
  Links other = unfilled();
  for (int n = 0; n < steps; ++n) {
    step(u, other);
    change = change + sums.by_chord(u, u, other);
    std::swap(u, other);
  }
  return change;
}

#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
