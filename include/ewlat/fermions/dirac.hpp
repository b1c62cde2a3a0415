// The Dirac Hamiltonian of dirac_operator.hpp, applied one site at a time and as its equations are written. It is the
// standard against which the SIMD kernels are tested, and serves users' own observables. Fermions are antiperiodic.
#pragma once

#include <ewlat/algebra/spinor.hpp>
#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/fermions/dirac_operator.hpp>

namespace ewlat {
namespace detail {

inline void require_families(const Yukawa& y, int families) {
  require(y.families() == families, "the couplings have ", y.families(), " families but the field has ", families);
}

/// −1 if the link from x along j crosses the edge of the box, and otherwise 1.
inline double boundary_sign(Site x, Axis j) { return (x + j)[j] == 0 ? -1 : 1; }

/// σ_j s.
inline TwoSpinor<> pauli(Axis j, const TwoSpinor<>& s) {
  if (j == axis_x) return {s.s1, s.s0};
  if (j == axis_y) return {-1.0 * times_i(s.s1), times_i(s.s0)};
  return {s.s0, -1.0 * s.s1};
}

/// (iaα_j + bβ)ψ for d > 0, and its adjoint for d < 0, with the a and b of the hop over |d| links.
inline FourSpinor<> spin_term(const Hopping& hops, Axis j, int d, const FourSpinor<>& psi) {
  const auto [size, b] = hops.term(std::abs(d));
  const double a = d > 0 ? size : -size;
  return {b * psi.minus + a * pauli(j, psi.minus), b * psi.plus - a * pauli(j, psi.plus)};
}

/// link(x, j), for the doublets and for the singlets.
template <FieldContent Fields>
auto doublet_links(const Fields& bosons) {
  return [&u = bosons.u](Site x, Axis j) { return u[j][x]; };
}
template <FieldContent Fields>
auto singlet_links(const Fields& bosons) {
  return [&b = bosons.b](Site x, Axis j) { return b ? hyper_link((*b)[j][x]) : SU2Link<>::identity(); };
}

/// (T_j^d ψ)(x), for one species: psi(x) and link(x, j) give its values.
template <class Field, class Links>
FourSpinor<> shifted(const Field& psi, const Links& link, Site x, Axis j, int d) {
  Quaternion<> u = Quaternion<>::identity();
  for (; d > 0; --d, x = x + j) u = u * (boundary_sign(x, j) * link(x, j));
  for (; d < 0; ++d, x = x - j) u = u * (boundary_sign(x - j, j) * adjoint(link(x - j, j)));
  return {u * psi(x).plus, u * psi(x).minus};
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
      const std::complex<double> even = 0.5 * (right(a, b) + left(a, b));
      const std::complex<double> odd = 0.5 * (right(a, b) - left(a, b));
      for (const auto half : {&FourSpinor<>::plus, &FourSpinor<>::minus}) {
        for (const auto spin : {&TwoSpinor<>::s0, &TwoSpinor<>::s1}) {
          Complex<>& out = result[a % n].*half.*spin.*flavour(a);
          out = out + times(even, in.*half.*spin.*flavour(b)) + times(odd, in5.*half.*spin.*flavour(b));
        }
      }
    }
  }
  return result;
}

/// hψ without the Yukawa term, for one species.
template <class Field, class Links>
FourSpinor<> wilson_term(const Hopping& hops, const Field& psi, const Links& link, Site x) {
  FourSpinor<> sum{hops.on_site() * psi(x).minus, hops.on_site() * psi(x).plus};
  for (const Axis j : axes) {
    for (int d = -hops.reach(); d <= hops.reach(); ++d) {
      if (d != 0) add_to(sum, spin_term(hops, j, d, shifted(psi, link, x, j, d)));
    }
  }
  return sum;
}

/// (𝒴η, 𝒴†Ψ), with 𝒴 = βΦ(Y_R P_R + Y_L P_L) for doublet a.
template <int Nflavour>
WilsonFermion<Nflavour> yukawa_term(const Yukawa& y, int a, const HiggsMatrix<>& phi,
                                    const WilsonFermion<Nflavour>& psi) {
  const auto beta_times = [](const HiggsMatrix<>& q, std::array<FourSpinor<>, Nflavour> spinors) {
    for (FourSpinor<>& s : spinors) s = beta(FourSpinor<>{q * s.plus, q * s.minus});
    return spinors;
  };
  return {beta_times(phi, chiral_product(y.right(a), y.left(a), psi.singlet)),
          chiral_product(y.right(a).adjoint(), y.left(a).adjoint(), beta_times(adjoint(phi), psi.doublet))};
}

}  // namespace detail

/// (hψ)(x).
template <int Nflavour, int D, int S>
WilsonFermion<Nflavour> dirac(const BosonFields<double, D, S>& bosons, const DiracOperator& h,
                              const Lattice<WilsonFermion<Nflavour>>& psi, Site x) {
  using namespace detail;
  const Yukawa& y = h.yukawa();
  require_families(y, Nflavour);
  require(y.doublets() <= D, "the couplings are to ", y.doublets(), " doublets but the bosons have ", D);
  WilsonFermion<Nflavour> sum;
  for (int f = 0; f < Nflavour; ++f) {
    sum.doublet[f] = wilson_term(
        h.of_doublets(), [&](Site z) { return psi[z].doublet[f]; }, doublet_links(bosons), x);
    sum.singlet[f] = wilson_term(
        h.of_singlets(), [&](Site z) { return psi[z].singlet[f]; }, singlet_links(bosons), x);
  }
  for (int a = 0; a < y.doublets(); ++a) {
    if (y.largest(a) == 0) continue;
    const WilsonFermion<Nflavour> mixed = yukawa_term(y, a, bosons.doublet(a)[x], psi[x]);
    for (int f = 0; f < Nflavour; ++f) {
      add_to(sum.doublet[f], mixed.doublet[f]);
      add_to(sum.singlet[f], mixed.singlet[f]);
    }
  }
  return sum;
}

}  // namespace ewlat
