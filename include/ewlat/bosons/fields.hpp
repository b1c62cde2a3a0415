// The gauge and Higgs fields, their momenta, and their couplings.
#pragma once

#include <ewlat/algebra/quaternion.hpp>
#include <ewlat/lattice/lattice.hpp>

namespace ewlat {

template <Scalar Real = double>
using GaugeField = LinkField<SU2Link<Real>>;

template <Scalar Real = double>
using HiggsField = Lattice<HiggsMatrix<Real>>;

/// What lives at the whole steps n. It starts as U = 1 and Φ = 0.
template <Scalar Real = double>
struct BosonFields {
  explicit BosonFields(const Geometry& box) : u(box, SU2Link<Real>::identity()), phi(box) {}
  [[nodiscard]] const Geometry& geometry() const { return phi.geometry(); }

  GaugeField<Real> u;
  HiggsField<Real> phi;
};

/// What lives at the half steps n+½.
template <Scalar Real = double>
struct BosonMomenta {
  explicit BosonMomenta(const Geometry& box) : e(box), pi(box) {}

  LinkField<SU2Algebra<Real>> e;  ///< the electric field
  HiggsField<Real> pi;            ///< dΦ/dt
};

/// The couplings of the bosons, in lattice units.
struct BosonCouplings {
  double am_h = 0.42;  ///< the Higgs mass times the lattice spacing
  double mh_over_mw = 2;
  double g2 = 4.0 / 9;

  [[nodiscard]] double lambda() const { return g2 * mh_over_mw * mh_over_mw / 8; }
  [[nodiscard]] double mu2() const { return am_h * am_h / 2; }
  /// v²/2, the value of ρ = φ†φ in the broken vacuum.
  [[nodiscard]] double vacuum_rho() const { return mu2() / (2 * lambda()); }
};

namespace detail {

inline void check(const BosonCouplings& couplings) {
  require_within("am_h", couplings.am_h, 1e-6, 100.0);
  require_within("mh_over_mw", couplings.mh_over_mw, 1e-6, 1e6);
  require_within("g2", couplings.g2, 1e-12, 1e6);
}

using ChargeField = Lattice<SU2Algebra<>>;

/// The fermions' part in the equations of the bosons at one site.
template <Scalar Real = double>
struct FermionSource {
  std::array<SU2Algebra<Real>, 3> current;  ///< Re⟨Ψ†(x) K_j iσ U_j(x) Ψ(x+j)⟩
  HiggsMatrix<Real> yukawa;                 ///< Σ_α τ_α Re⟨Ψ† β τ_α (Y_R P_R + Y_L P_L) η⟩
};

}  // namespace detail
}  // namespace ewlat
