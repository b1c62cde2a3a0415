// The leapfrog of the bosons, on folded fields.
#pragma once

#include <ewlat/bosons/forces.hpp>
#include <ewlat/lattice/fold.hpp>

namespace ewlat::detail {

class FoldedBosons {
 public:
  using Real = Batch<double>;

  FoldedBosons(const Fold& fold, double g2) : fold_(fold), g2_(g2), f_(fold.slab()), p_(fold.slab()) {}

  void pack(const BosonFields<>& f, const BosonMomenta<>& p) {
    fold_.pack(f.u, f_.u);
    fold_.pack(f.phi, f_.phi);
    fold_.pack(p.e, p_.e);
    fold_.pack(p.pi, p_.pi);
  }
  void unpack(BosonFields<>& f) const {
    fold_.unpack(f_.u, f.u);
    fold_.unpack(f_.phi, f.phi);
  }
  void unpack(BosonMomenta<>& p) const {
    fold_.unpack(p_.e, p.e);
    fold_.unpack(p_.pi, p.pi);
  }

  /// U and Φ from step n to n+1.
  void drift(double dt) {
    fold_.for_each([&](Site x) { detail::drift(f_, p_, dt, x); });
    fold_.fill_halos(Fold::halo, f_.u[axis_x], f_.u[axis_y], f_.u[axis_z]);
    fold_.fill_halos(1, f_.phi);
  }

  /// E and Π from step n−½ to n+½, by the bosons' own forces.
  template <Potential V>
  void kick(const V& potential, double t, double dt) {
    fold_.for_each([&](Site x) { detail::kick(p_, f_, g2_, potential, t, dt, x); });
  }

  /// The same by the fermions' forces.
  void kick(const Lattice<FermionSource<>>& source, double dt) {
    fold_.for_each([&](Site x) { detail::kick(p_, fold_.pack_site<FermionSource<Real>>(source, x), g2_, dt, x); });
  }

  [[nodiscard]] double kinetic_energy() const {
    return fold_.sum<double>([&](Site x) { return detail::kinetic_energy(p_, g2_, x); });
  }

  [[nodiscard]] const GaugeField<Real>& links() const { return f_.u; }

 private:
  Fold fold_;
  double g2_;
  BosonFields<Real> f_;
  BosonMomenta<Real> p_;
};

}  // namespace ewlat::detail
