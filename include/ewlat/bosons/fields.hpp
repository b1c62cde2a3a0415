// The gauge fields and the scalars, and their momenta. A theory has any number of doublets, each like the Higgs field,
// and of real singlets. The first doublet is the Higgs field Φ. The field of hypercharge is there if the couplings say
// so: see hypercharge.hpp.
#pragma once

#include <array>
#include <ewlat/algebra/quaternion.hpp>
#include <ewlat/bosons/couplings.hpp>
#include <ewlat/lattice/lattice.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace ewlat {

template <Scalar Real = double>
using GaugeField = LinkField<SU2Link<Real>>;

template <Scalar Real = double>
using HiggsField = Lattice<HiggsMatrix<Real>>;

namespace detail {

/// So many fields of zeros.
template <class Field, int count>
std::array<Field, count> zero_fields([[maybe_unused]] const Geometry& box) {
  return [&]<std::size_t... i>(std::index_sequence<i...>) { return std::array<Field, count>{(void(i), Field(box))...}; }
  (std::make_index_sequence<count>{});
}

}  // namespace detail

/// What lives at the whole steps n. It starts as U = 1, with all else zero.
template <Scalar Real = double, int Doublets = 1, int Singlets = 0>
struct BosonFields {
  static_assert(Doublets >= 1 && Singlets >= 0, "a theory has at least one doublet");
  static constexpr int doublets = Doublets;
  static constexpr int singlets = Singlets;

  explicit BosonFields(const Geometry& box, bool hypercharge = false) : u(box, SU2Link<Real>::identity()), phi(box) {
    if (hypercharge) b.emplace(box);
  }
  [[nodiscard]] const Geometry& geometry() const { return phi.geometry(); }

  /// Φ_a, counted from 0: doublet(0) is phi.
  [[nodiscard]] HiggsField<Real>& doublet(int a) { return a == 0 ? phi : further_.at(a - 1); }
  [[nodiscard]] const HiggsField<Real>& doublet(int a) const { return a == 0 ? phi : further_.at(a - 1); }

  GaugeField<Real> u;
  HiggsField<Real> phi;
  std::array<Lattice<Real>, Singlets> singlet = detail::zero_fields<Lattice<Real>, Singlets>(geometry());
  std::optional<LinkField<Real>> b;  ///< the field of hypercharge

 private:
  std::array<HiggsField<Real>, Doublets - 1> further_ = detail::zero_fields<HiggsField<Real>, Doublets - 1>(geometry());
};

/// The momenta of those fields: E, and the derivative in time of each of the others.
template <Scalar Real = double, int Doublets = 1, int Singlets = 0>
struct BosonMomenta {
  explicit BosonMomenta(const Geometry& box, bool hypercharge = false) : e(box), pi(box) {
    if (hypercharge) b.emplace(box);
  }
  [[nodiscard]] const Geometry& geometry() const { return pi.geometry(); }

  /// dΦ_a/dt: doublet(0) is pi.
  [[nodiscard]] HiggsField<Real>& doublet(int a) { return a == 0 ? pi : further_.at(a - 1); }
  [[nodiscard]] const HiggsField<Real>& doublet(int a) const { return a == 0 ? pi : further_.at(a - 1); }

  LinkField<SU2Algebra<Real>> e;  ///< the electric field
  HiggsField<Real> pi;
  std::array<Lattice<Real>, Singlets> singlet = detail::zero_fields<Lattice<Real>, Singlets>(geometry());
  std::optional<LinkField<Real>> b;  ///< the electric field of hypercharge

 private:
  std::array<HiggsField<Real>, Doublets - 1> further_ = detail::zero_fields<HiggsField<Real>, Doublets - 1>(geometry());
};

/// The scalars of one site.
template <int Doublets, int Singlets, Scalar Real = double>
struct Scalars {
  std::array<HiggsMatrix<Real>, Doublets> doublet{};
  std::array<Real, Singlets> singlet{};
};

template <Scalar Real, int Doublets, int Singlets>
Scalars<Doublets, Singlets, Real> scalars_at(const BosonFields<Real, Doublets, Singlets>& f, SiteOf<Real> x) {
  Scalars<Doublets, Singlets, Real> here;
  for (int a = 0; a < Doublets; ++a) here.doublet[a] = f.doublet(a)[x];
  for (int s = 0; s < Singlets; ++s) here.singlet[s] = f.singlet[s][x];
  return here;
}

/// A BosonFields of doubles, which names the fields of a theory.
template <class Fields>
concept FieldContent = std::same_as<Fields, BosonFields<double, Fields::doublets, Fields::singlets>>;

namespace detail {

template <FieldContent Fields, Scalar Real>
using FieldsOf = BosonFields<Real, Fields::doublets, Fields::singlets>;
template <FieldContent Fields, Scalar Real = double>
using MomentaOf = BosonMomenta<Real, Fields::doublets, Fields::singlets>;

/// The names under which files hold the links, the first doublet, the singlets and B, or their momenta.
struct FieldNames {
  const char* link;
  const char* doublet;
  const char* singlet;
  const char* hyper;
};
inline constexpr FieldNames field_names{"U", "Phi", "S", "B"};
inline constexpr FieldNames momentum_names{"E", "Pi", "S_dot", "B_dot"};

inline std::string link_name(const std::string& stem, Axis j) { return stem + '_' + "xyz"[j]; }
inline std::string doublet_name(const FieldNames& names, int a) {
  return a == 0 ? names.doublet : text(names.doublet, '_', a + 1);
}
inline std::string singlet_name(const FieldNames& names, int s) { return text(names.singlet, '_', s + 1); }

/// The one list of the lattices that make up the bosons. It calls visit(name, lattice...) with the like lattice of each
/// argument. The arguments are all fields, or all momenta, and B is left out unless the first has it.
template <FieldContent Fields, class Visit, class First, class... Others>
void for_each_lattice(const Visit& visit, First& first, Others&... others) {
  constexpr bool momenta = requires { first.e; };
  const FieldNames& names = momenta ? momentum_names : field_names;
  const auto links = [](auto& bosons) -> auto& {
    if constexpr (momenta) {
      return bosons.e;
    } else {
      return bosons.u;
    }
  };
  for (const Axis j : axes) visit(link_name(names.link, j), links(first)[j], links(others)[j]...);
  for (int a = 0; a < Fields::doublets; ++a) visit(doublet_name(names, a), first.doublet(a), others.doublet(a)...);
  for (int s = 0; s < Fields::singlets; ++s) visit(singlet_name(names, s), first.singlet[s], others.singlet[s]...);
  if (!first.b) return;
  for (const Axis j : axes) visit(link_name(names.hyper, j), (*first.b)[j], (*others.b)[j]...);
}

inline void require_hypercharge_for(const char* what, bool has_b, const BosonCouplings& couplings) {
  require(!has_b || couplings.hypercharge(), what,
          " a field of hypercharge, but sin2_theta_w is 0: give the angle, or leave that field out");
}

/// Gives fields B = 0 if the couplings have hypercharge and they lack it.
template <FieldContent Fields>
Fields fitted_to(const BosonCouplings& couplings, Fields f) {
  require_hypercharge_for("these fields include", f.b.has_value(), couplings);
  if (couplings.hypercharge() && !f.b) f.b.emplace(f.geometry());
  return f;
}

/// One constant value of each doublet.
using Doublets = std::vector<HiggsMatrix<>>;

/// The four charges of Gauss's laws, or the four angles of a gauge transformation.
template <Scalar Real>
struct BasicGaugeCharge {
  SU2Algebra<Real> isospin;
  Real hyper = Real(0);

  friend BasicGaugeCharge operator+(const BasicGaugeCharge& a, const BasicGaugeCharge& b) {
    return {a.isospin + b.isospin, a.hyper + b.hyper};
  }
  friend BasicGaugeCharge operator-(const BasicGaugeCharge& a, const BasicGaugeCharge& b) { return a + -1 * b; }
  friend BasicGaugeCharge operator*(const Real& c, const BasicGaugeCharge& a) { return {c * a.isospin, c * a.hyper}; }
  BasicGaugeCharge& operator+=(const BasicGaugeCharge& b) { return *this = *this + b; }
  friend Real dot(const BasicGaugeCharge& a, const BasicGaugeCharge& b) {
    return dot(a.isospin, b.isospin) + a.hyper * b.hyper;
  }
  friend Real norm2(const BasicGaugeCharge& a) { return dot(a, a); }
};

using GaugeCharge = BasicGaugeCharge<double>;
using ChargeField = Lattice<GaugeCharge>;

/// The fermions' part in the equations of the bosons. E_j loses g² times the current, Ḃ_j loses g′² times that of
/// hypercharge, and Π_a its Yukawa term.
struct FermionForce {
  FermionForce(const Geometry& box, int doublets, bool hypercharge = false) : current(box) {
    if (hypercharge) current_y.emplace(box);
    for (int a = 0; a < doublets; ++a) yukawa.emplace_back(box);
  }

  Lattice<std::array<SU2Algebra<>, 3>> current;             ///< Re⟨Ψ†(x) K_j iσ U_j(x) Ψ(x+j)⟩
  std::optional<Lattice<std::array<double, 3>>> current_y;  ///< the third component of the same, with η and H_j
  std::vector<HiggsField<>> yukawa;  ///< Σ_α τ_α Re⟨Ψ† β τ_α (Y_R P_R + Y_L P_L) η⟩, by doublet
};

}  // namespace detail
}  // namespace ewlat
