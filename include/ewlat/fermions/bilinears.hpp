// The fermions' step, and the bilinears by which they act on the bosons, one site of one field at a time and as the
// equations write them. The kernels compute the same for whole batches, and are tested against these.
#pragma once

#include <ewlat/fermions/dirac.hpp>

namespace ewlat::detail {

template <int Nflavour>
using FermionField = Lattice<WilsonFermion<Nflavour>>;

/// ψ(n+1) = ψ(n−1) − 2i dt hψ(n).
template <int Nflavour>
WilsonFermion<Nflavour> leapfrog_step(WilsonFermion<Nflavour> earlier, const WilsonFermion<Nflavour>& h_psi,
                                      double dt) {
  const auto change = [&](const FourSpinor<>& s) {
    return FourSpinor<>{-2 * dt * times_i(s.plus), -2 * dt * times_i(s.minus)};
  };
  for (int f = 0; f < Nflavour; ++f) {
    add_to(earlier.doublet[f], change(h_psi.doublet[f]));
    add_to(earlier.singlet[f], change(h_psi.singlet[f]));
  }
  return earlier;
}

/// Σ_α τ_α Re a†τ_α b, where τ = (1, iσ) acts on isospin.
inline Quaternion<> isospin_bilinear(const FourSpinor<>& a, const FourSpinor<>& b) {
  return outer(a.plus, b.plus) + outer(a.minus, b.minus);
}

/// Re Ψ†K_j iσ T_jΨ + Re Ψ†K′_j iσ T_j²Ψ + Re (T_j†Ψ)†K′_j iσ T_jΨ at x: a term for each hop that uses the link. That
/// of hypercharge is the third component of the same for η.
template <int Nflavour, FieldContent Fields>
GaugeCharge gauge_current(const Fields& bosons, const DiracOperator& h, const FermionField<Nflavour>& psi, Site x,
                          Axis j) {
  const auto current = [&](auto species, const Hopping& hops, const auto& links) {
    SU2Algebra<> sum;
    for (int f = 0; f < Nflavour; ++f) {
      const auto from = [&](int d) { return shifted([&](Site z) { return (psi[z].*species)[f]; }, links, x, j, d); };
      for (int d = 1; d <= hops.reach(); ++d) {
        for (int behind = 0; behind < d; ++behind)
          sum += vec(isospin_bilinear(from(-behind), spin_term(hops, j, d, from(d - behind))));
      }
    }
    return sum;
  };
  return {current(&WilsonFermion<Nflavour>::doublet, h.of_doublets(), doublet_links(bosons)),
          bosons.b ? current(&WilsonFermion<Nflavour>::singlet, h.of_singlets(), singlet_links(bosons)).a3 : 0};
}

/// Σ_α τ_α Re Ψ† β τ_α (Y_R P_R + Y_L P_L) η, on doublet a.
template <int Nflavour>
HiggsMatrix<> yukawa_force(const Yukawa& y, int a, const WilsonFermion<Nflavour>& psi) {
  const auto mixed = chiral_product(y.right(a), y.left(a), psi.singlet);
  HiggsMatrix<> sum;
  for (int f = 0; f < Nflavour; ++f) sum += isospin_bilinear(psi.doublet[f], beta(mixed[f]));
  return sum;
}

/// ½ Re Ψ†(n) σ Ψ(n+1), and ½ Re η†(n) σ³ η(n+1).
template <int Nflavour>
GaugeCharge fermion_charge(const WilsonFermion<Nflavour>& now, const WilsonFermion<Nflavour>& next) {
  const auto of = [](const FourSpinor<>& a, const FourSpinor<>& b) {
    return -0.5 * vec(isospin_bilinear(a, {times_i(b.plus), times_i(b.minus)}));
  };
  GaugeCharge sum;
  for (int f = 0; f < Nflavour; ++f)
    sum += {of(now.doublet[f], next.doublet[f]), of(now.singlet[f], next.singlet[f]).a3};
  return sum;
}

/// ½ Re ψ†(n) Γ ψ(n±1), where Γ is −γ₅ on Ψ and γ₅ on η. N_f is its mean over ±.
template <int Nflavour>
double fermion_number(const WilsonFermion<Nflavour>& now, const WilsonFermion<Nflavour>& other) {
  double sum = 0;
  for (int f = 0; f < Nflavour; ++f) {
    sum += dot(now.singlet[f], gamma5(other.singlet[f])) - dot(now.doublet[f], gamma5(other.doublet[f]));
  }
  return sum / 2;
}

}  // namespace ewlat::detail
