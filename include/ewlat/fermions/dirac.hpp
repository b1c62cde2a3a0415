// The Dirac Hamiltonian h, one site at a time and as the equations write it. It is the standard against which the
// SIMD kernels (hop.hpp, mixing.hpp) are tested, and serves users' own observables.
//
//   (hΨ)(x) = Σ_j [K_j U_j(x) Ψ(x+j) + K_j† U_j†(x−j) Ψ(x−j)] + 3rβ Ψ(x) + 𝒴(x) η(x)
//   (hη)(x) = Σ_j [K_j η(x+j) + K_j† η(x−j)]                  + 3rβ η(x) + 𝒴†(x) Ψ(x)
//
// with K_j = (−iα_j − rβ)/2 and 𝒴 = βΦ(Y_R P_R + Y_L P_L). Fermions are antiperiodic.
#pragma once

#include <ewlat/algebra/spinor.hpp>
#include <ewlat/bosons/fields.hpp>
#include <ewlat/fermions/yukawa.hpp>

namespace ewlat {
namespace detail {

/// −1 if the link from x along j crosses the edge of the box, and otherwise 1.
inline double boundary_sign(Site x, Axis j) { return (x + j)[j] == 0 ? -1 : 1; }

/// σ_j s.
inline TwoSpinor<> pauli(Axis j, const TwoSpinor<>& s) {
  if (j == axis_x) return {s.s1, s.s0};
  if (j == axis_y) return {-1.0 * times_i(s.s1), times_i(s.s0)};
  return {s.s0, -1.0 * s.s1};
}

/// K_j U ψ for direction = 1, and K_j† U ψ for direction = −1.
inline FourSpinor<> hop_term(Axis j, double direction, double r, const Quaternion<>& u, const FourSpinor<>& psi) {
  const TwoSpinor<> plus = u * psi.plus;
  const TwoSpinor<> minus = u * psi.minus;
  return {-0.5 * (r * minus + direction * pauli(j, minus)), -0.5 * (r * plus - direction * pauli(j, plus))};
}

inline void add_to(FourSpinor<>& sum, const FourSpinor<>& term) {
  sum.plus += term.plus;
  sum.minus += term.minus;
}

/// (right P_R + left P_L) ψ, where the matrices act on (up/down, family).
template <std::size_t n, class Matrix>
std::array<FourSpinor<>, n> chiral_product(const Matrix& right, const Matrix& left,
                                           const std::array<FourSpinor<>, n>& psi) {
  std::array<FourSpinor<>, n> result;
  const auto flavour = [](std::size_t i) { return i < n ? &Doublet<>::up : &Doublet<>::down; };
  const auto times = [](std::complex<double> c, const Complex<>& z) { return c.real() * z + c.imag() * times_i(z); };
  for (std::size_t b = 0; b < 2 * n; ++b) {
    const FourSpinor<>& in = psi[b % n];
    const FourSpinor<> in5 = gamma5(in);
    for (std::size_t a = 0; a < 2 * n; ++a) {
      for (const auto half : {&FourSpinor<>::plus, &FourSpinor<>::minus}) {
        for (const auto spin : {&TwoSpinor<>::s0, &TwoSpinor<>::s1}) {
          Complex<>& out = result[a % n].*half.*spin.*flavour(a);
          out = out + times(0.5 * (right(a, b) + left(a, b)), in.*half.*spin.*flavour(b)) +
                times(0.5 * (right(a, b) - left(a, b)), in5.*half.*spin.*flavour(b));
        }
      }
    }
  }
  return result;
}

}  // namespace detail

/// (hψ)(x).
template <int Nflavour>
WilsonFermion<Nflavour> dirac(const BosonFields<>& bosons, const FermionCouplings& couplings,
                              const Lattice<WilsonFermion<Nflavour>>& psi, Site x) {
  using namespace detail;
  const Yukawa& y = couplings.yukawa;
  require(y.families() == Nflavour, "the couplings have ", y.families(), " families but the field has ", Nflavour);
  const double r = couplings.wilson_r;

  const auto wilson = [&](const auto& field, const auto& link) {
    FourSpinor<> sum{3 * r * field(x).minus, 3 * r * field(x).plus};
    for (const Axis j : axes) {
      add_to(sum, hop_term(j, +1, r, boundary_sign(x, j) * link(x, j), field(x + j)));
      add_to(sum, hop_term(j, -1, r, boundary_sign(x - j, j) * adjoint(link(x - j, j)), field(x - j)));
    }
    return sum;
  };
  WilsonFermion<Nflavour> h;
  for (int f = 0; f < Nflavour; ++f) {
    h.doublet[f] = wilson([&](Site z) { return psi[z].doublet[f]; }, [&](Site z, Axis j) { return bosons.u[j][z]; });
    h.singlet[f] = wilson([&](Site z) { return psi[z].singlet[f]; }, [](Site, Axis) { return SU2Link<>::identity(); });
  }
  if (y.largest() == 0) return h;

  const auto beta_times = [](const HiggsMatrix<>& phi, std::array<FourSpinor<>, Nflavour> spinors) {
    for (FourSpinor<>& s : spinors) s = beta(FourSpinor<>{phi * s.plus, phi * s.minus});
    return spinors;
  };
  const auto to_doublet = beta_times(bosons.phi[x], chiral_product(y.right(), y.left(), psi[x].singlet));
  const auto to_singlet =
      chiral_product(y.right().adjoint(), y.left().adjoint(), beta_times(adjoint(bosons.phi[x]), psi[x].doublet));
  for (int f = 0; f < Nflavour; ++f) {
    add_to(h.doublet[f], to_doublet[f]);
    add_to(h.singlet[f], to_singlet[f]);
  }
  return h;
}

}  // namespace ewlat
