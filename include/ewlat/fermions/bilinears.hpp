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

/// Re Ψ†K_j iσ T_jΨ + Re Ψ†K′_j iσ T_j²Ψ + Re (T_j†Ψ)†K′_j iσ T_jΨ at x: a term for each hop that uses the link.
template <int Nflavour>
SU2Algebra<> gauge_current(const GaugeField<>& u, const DiracOperator& h, const FermionField<Nflavour>& psi, Site x,
                           Axis j) {
  SU2Algebra<> sum;
  for (int f = 0; f < Nflavour; ++f) {
    const auto from = [&](int d) {
      return shifted([&](Site z) { return psi[z].doublet[f]; }, [&](Site z, Axis i) { return u[i][z]; }, x, j, d);
    };
    for (int d = 1; d <= h.of_doublets().reach(); ++d) {
      for (int behind = 0; behind < d; ++behind)
        sum += vec(isospin_bilinear(from(-behind), spin_term(h.of_doublets(), j, d, from(d - behind))));
    }
  }
  return sum;
}

/// Σ_α τ_α Re Ψ† β τ_α (Y_R P_R + Y_L P_L) η, on doublet a.
template <int Nflavour>
HiggsMatrix<> yukawa_force(const Yukawa& y, int a, const WilsonFermion<Nflavour>& psi) {
  const auto mixed = chiral_product(y.right(a), y.left(a), psi.singlet);
  HiggsMatrix<> sum;
  for (int f = 0; f < Nflavour; ++f) sum += isospin_bilinear(psi.doublet[f], beta(mixed[f]));
  return sum;
}

/// ½ Re Ψ†(n) σ Ψ(n+1).
template <int Nflavour>
SU2Algebra<> fermion_charge(const WilsonFermion<Nflavour>& now, const WilsonFermion<Nflavour>& next) {
  SU2Algebra<> sum;
  for (int f = 0; f < Nflavour; ++f) {
    sum -= 0.5 * vec(isospin_bilinear(now.doublet[f], {times_i(next.doublet[f].plus), times_i(next.doublet[f].minus)}));
  }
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
