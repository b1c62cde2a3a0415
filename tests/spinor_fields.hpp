// Plain fields of fermions, for the tests of the Dirac operator and of the kernels.
#pragma once

#include <ewlat/fermions/bilinears.hpp>

#include "support.hpp"

namespace support {

template <int n>
using SpinorField = Lattice<WilsonFermion<n>>;

template <int n, FieldContent Fields>
SpinorField<n> apply_h(const Fields& f, const DiracOperator& h, const SpinorField<n>& psi) {
  return make_lattice(f.geometry(), [&](Site x) { return dirac(f, h, psi, x); });
}

template <int n>
double overlap(const SpinorField<n>& a, const SpinorField<n>& b) {
  return sum_over_sites(a.geometry(), [&](Site x) { return dot(a[x], b[x]); });
}

/// Tracks the sum over the sites of term(now, next, bosons, x), and gives a function that measures it.
template <int n, System S>
auto tracked_sum(S& system, const std::string& name, const auto& term) {
  const auto form = [term](const SpinorField<n>& now, const SpinorField<n>& next, const BosonFields<>& bosons) {
    return std::vector{sum_over_sites(now.geometry(), [&](Site x) { return term(now, next, bosons, x); })};
  };
  return [&system, tracked = system.template track<n>(name, 1, form)] { return system.estimate(tracked).mean[0]; };
}

template <int n, System S>
auto tracked_energy(S& system) {
  const DiracOperator h(system.model().fermions);
  return tracked_sum<n>(system, "energy", [h](const auto& now, const auto& /*next*/, const auto& bosons, Site x) {
    return dot(now[x], dirac(bosons, h, now, x));
  });
}

/// The two-spinor of a multiplet and a sign of S.
template <int n>
TwoSpinor<>& part(WilsonFermion<n>& psi, int multiplet, int s) {
  FourSpinor<>& spinor = (multiplet < n ? psi.doublet : psi.singlet)[multiplet % n];
  return s > 0 ? spinor.plus : spinor.minus;
}

/// A measurement of one family: the energy, the condensate of the doublet, and its axial charge in the layer z = 1.
inline auto three_bilinears(const Model& model) {
  return [h = DiracOperator(model.fermions)](const SpinorField<1>& now, const SpinorField<1>& next,
                                             const BosonFields<>& bosons) {
    const auto sum = [&](const auto& term) { return sum_over_sites(now.geometry(), term); };
    return std::vector{overlap(now, apply_h(bosons, h, now)),
                       sum([&](Site x) { return dot(now[x].doublet[0], beta(now[x].doublet[0])); }), sum([&](Site x) {
                         return x[axis_z] == 1 ? dot(now[x].doublet[0], gamma5(next[x].doublet[0])) : 0;
                       })};
  };
}

}  // namespace support
