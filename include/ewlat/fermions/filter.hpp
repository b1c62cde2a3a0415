// The filter that takes the doublers out of a fermion field, one site at a time and as its equations are written:
//
//   Fψ = F₃F₂F₁ψ        F_j = 5/8 + (T_j + T_j†)/4 − (T_j² + T_j†²)/16
//
// At U = 1, F_j is 1 − sin⁴(k_j/2). Near the doublers the Wilson term is all of h, and pairs made there swing any axial
// charge. F is gauge covariant, so a charge of the filtered fields keeps its anomaly.
#pragma once

#include <ewlat/fermions/dirac.hpp>

namespace ewlat {
namespace detail {

/// The factors of T^{±d} in F_j, by d.
inline constexpr std::array filter_weights{5.0 / 8, 1.0 / 4, -1.0 / 16};

}  // namespace detail

/// Fψ, among the links of these bosons.
template <int Nflavour, int D, int S>
Lattice<WilsonFermion<Nflavour>> filtered(const BosonFields<double, D, S>& bosons,
                                          Lattice<WilsonFermion<Nflavour>> psi) {
  using namespace detail;
  for (const Axis j : axes) {
    psi = make_lattice(psi.geometry(), [&](Site x) {
      const auto smooth = [&](const auto& field, const auto& link) {
        FourSpinor<> sum;
        for (int d = -2; d <= 2; ++d) {
          const auto [plus, minus] = shifted(field, link, x, j, d);
          add_to(sum, {filter_weights[std::abs(d)] * plus, filter_weights[std::abs(d)] * minus});
        }
        return sum;
      };
      WilsonFermion<Nflavour> chi;
      for (int f = 0; f < Nflavour; ++f) {
        chi.doublet[f] = smooth([&](Site z) { return psi[z].doublet[f]; }, doublet_links(bosons));
        chi.singlet[f] = smooth([&](Site z) { return psi[z].singlet[f]; }, singlet_links(bosons));
      }
      return chi;
    });
  }
  return psi;
}

}  // namespace ewlat
