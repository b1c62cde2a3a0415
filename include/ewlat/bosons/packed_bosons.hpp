// Fields and momenta in the layout of a SimdLoop, and the moves of motion.hpp on all their sites.
#pragma once

#include <ewlat/bosons/motion.hpp>
#include <ewlat/lattice/simd_loop.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <FieldContent Fields>
class PackedBosons {
 public:
  /// The terms read the scalars up to `scalar_reach` sites away, and the links up to two.
  PackedBosons(const Geometry& box, double g2, int scalar_reach)
      : loop_(box), g2_(g2), scalar_reach_(scalar_reach), f_(loop_.slab()), p_(loop_.slab()) {}

  [[nodiscard]] const SimdLoop& loop() const { return loop_; }
  [[nodiscard]] const GaugeField<SimdReal>& links() const { return f_.u; }

  void pack(const Fields& f, const MomentaOf<Fields>& p) {
    const auto copy = [&](const std::string& /*name*/, const auto& from, auto& to) { loop_.pack(from, to); };
    for_each_lattice<Fields>(copy, f, f_);
    for_each_lattice<Fields>(copy, p, p_);
  }
  void unpack(Fields& f) const { for_each_lattice<Fields>(unpacker(), f_, f); }
  void unpack(MomentaOf<Fields>& p) const { for_each_lattice<Fields>(unpacker(), p_, p); }

  template <Turn turn>
  void drift(double h) {
    loop_.for_each([&](SimdSite x) { detail::drift<turn>(f_, p_, h, x); });
    loop_.update_halo(f_.u);
    for (int a = 0; a < Fields::doublets; ++a) loop_.update_halo(scalar_reach_, f_.doublet(a));
    for (auto& singlet : f_.singlet) loop_.update_halo(scalar_reach_, singlet);
  }

  template <ActionTerm<Fields> Term>
  void kick(const Term& term, double t, double h) {
    loop_.for_each([&](SimdSite x) { detail::kick(p_, term, f_, t, h, x); });
  }
  void kick(const Lattice<FermionSource<>>& source, double h) {
    loop_.for_each([&](SimdSite x) { detail::kick(p_, loop_.load(source, x), g2_, h, x); });
  }

  [[nodiscard]] double kinetic_energy() const {
    return loop_.sum([&](SimdSite x) { return detail::kinetic_energy(p_, g2_, x); });
  }
  template <ActionTerm<Fields> Term>
  [[nodiscard]] double energy(const Term& term, double t) const {
    return loop_.sum([&](SimdSite x) -> SimdReal { return term.energy(f_, x, t); });
  }

 private:
  [[nodiscard]] auto unpacker() const {
    return [this](const std::string& /*name*/, const auto& from, auto& to) { loop_.unpack(from, to); };
  }

  SimdLoop loop_;
  double g2_;
  int scalar_reach_;
  FieldsOf<Fields, SimdReal> f_;
  MomentaOf<Fields, SimdReal> p_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
