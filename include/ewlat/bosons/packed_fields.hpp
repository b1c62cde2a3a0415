// Fields and momenta in the layout of a SIMD loop, in float or double, with all that is the same for every action.
#pragma once

#include <ewlat/bosons/chern_simons_integral.hpp>
#include <ewlat/bosons/cp_odd_links.hpp>
#include <ewlat/bosons/gauss_projection.hpp>
#include <ewlat/bosons/moving_bosons.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <FieldContent Fields, std::floating_point Number>
class PackedFields : public MovingBosons<Fields> {
 public:
  void pack(const Fields& f) final { for_each_lattice<Fields>(packer(), f, f_); }
  void pack(const MomentaOf<Fields>& p) final { for_each_lattice<Fields>(packer(), p, p_); }
  void place(const StartOf<Fields>& start, const ChargeField* fermions) final {
    place_on_gauss_law(start, fermions, couplings_, f_, p_,
                       [&](auto& field, const auto& formula) { loop().assign(field, formula); });
  }
  void unpack(Fields& f) const final { for_each_lattice<Fields>(unpacker(), f_, f); }
  void unpack(MomentaOf<Fields>& p) const final { for_each_lattice<Fields>(unpacker(), p_, p); }
  [[nodiscard]] Fields fields() const final {
    Fields f(box_, couplings_.hypercharge());
    unpack(f);
    return f;
  }
  [[nodiscard]] MomentaOf<Fields> momenta(std::optional<Kick> after, const FermionForce* fermions) const final {
    std::optional<Momenta> kicked;
    if (after) {
      kick(kicked.emplace(p_), *after);
      if (fermions != nullptr) kick(*kicked, *fermions, after->h);
    }
    MomentaOf<Fields> p(box_, couplings_.hypercharge());
    for_each_lattice<Fields>(unpacker(), kicked ? *kicked : p_, p);
    return p;
  }
  [[nodiscard]] BosonView view() const final {
    return {f_, [&](const auto& field) { return loop().view(field); }};
  }

  void save(ArchiveWriter& file) const final {
    const auto one = [&](const std::string& name, const auto& field) {
      field_saver(file, "bosons/")(name, loop().unpack(field));
    };
    for_each_lattice<Fields>(one, f_);
    for_each_lattice<Fields>(one, p_);
    integral_.value().save(file);
  }
  void load(const ArchiveReader& file, BothForms<double> n_cs) final {
    const auto one = [&](const std::string& name, auto& field) { load_packed(file, "bosons/", name, loop(), field); };
    for_each_lattice<Fields>(one, f_);
    for_each_lattice<Fields>(one, p_);
    integral_.value().load(file, n_cs);
  }

  void count_chern_simons(Index every, BothForms<double> value, bool may_smooth) final {
    integral_.emplace(sweep_, every, may_smooth).restart(value);
  }
  void drop_theta() final { cp_odd_.reset(); }

  double drift(const Drift& drift, std::optional<Kick> then) final {
    if (integral_) integral_->before_move(f_.u);
    if (cp_odd_) {  // the links move while the scalars stand at n+½, and push on them through θ
      set_theta_after(drift.h / 2);
      cp_odd_->drift(f_.u, p_.e, drift.h, drift.reversed);
    }
    auto rows = sweep_.template row_sums<ElectricSquares<Real>>();
    const auto drift_sheet = [&](int y) {
      cp_odd_                        ? end_drift_with_theta(y, drift.h, rows)
      : drift.turn == Turn::leapfrog ? drift_at<Turn::leapfrog>(y, drift.h, rows)
                                     : drift_at<Turn::exact>(y, drift.h, rows);
      update_halos(y);
    };
    const auto kick_sheet = [&](int y) { then ? kick_at(y, p_, *then) : void(); };
    sweep_.run(Stage{0, 0, drift_sheet}, Stage{reach_, reach_, kick_sheet});
    const ElectricSquares<double> e2 = sweep_.total(rows);
    const auto turn = [&](double square) { return std::abs(drift.h / 2) * std::sqrt(square); };
    if (integral_)
      integral_->after_move(f_.u, turn(e2.largest.value), turn(e2.sum / 3 / static_cast<double>(box_.volume())),
                            drift.step);
    return turn(e2.largest.value);
  }

  void kick(const Kick& by) final { kick(p_, by); }
  void kick(const FermionForce& force, double h) final { kick(p_, force, h); }

  void stop() final {
    for_each_lattice<Fields>(
        [&]<class T>(const std::string& /*name*/, Lattice<T>& p) { loop().for_each([&](At x) { p[x] = T{}; }); }, p_);
  }

  [[nodiscard]] BothForms<double> chern_simons() const final { return integral_.value().value(f_.u); }

  [[nodiscard]] double kinetic_energy() final {
    const double canonical = loop().sum([&](At x) { return detail::kinetic_energy(p_, couplings_, x); });
    if (!cp_odd_) return canonical;
    set_theta_after(0);
    return canonical + cp_odd_->energy_shift(f_.u, p_.e);
  }

  [[nodiscard]] double gauss_residue(const ChargeField* fermions) const final {
    const auto violation = [&](At x) {
      const BasicGaugeCharge<Real> bosons = boson_charge(f_, p_, couplings_, x);
      return largest_component(fermions != nullptr ? bosons - loop().load(*fermions, x) : bosons);
    };
    return loop().sum(violation).value;
  }

 protected:
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;
  using Momenta = MomentaOf<Fields, Real>;

  /// The action reads the fields up to `reach` sites away.
  PackedFields(const Geometry& box, const BosonCouplings& couplings, int reach, bool cp_odd)
      : box_(box),
        couplings_(couplings),
        reach_(reach),
        sweep_(BasicSimdLoop<Number>::lean(box)),
        f_(sweep_.slab(), couplings.hypercharge()),
        p_(sweep_.slab(), couplings.hypercharge()) {
    if (cp_odd) cp_odd_.emplace(sweep_, couplings.g2);
  }

  [[nodiscard]] const BasicSimdLoop<Number>& loop() const { return sweep_.loop(); }

  /// By all the terms but the magnetic energies.
  virtual void kick_row(Index row, Momenta& p, const Kick& kick) const = 0;
  /// Drifts the scalars and B by h, and gives cp_odd_ their θ.
  virtual void set_theta_after(double h) = 0;
  /// Pushes the scalars of a sheet through θ, and drifts them by the second half of dt. `rows` is as for drift_at().
  virtual void end_drift_with_theta(int y, double dt, Storage<ElectricSquares<Real>>& rows) = 0;

  Geometry box_;
  BosonCouplings couplings_;
  int reach_;
  Sweep<Number> sweep_;
  FieldsOf<Fields, Real> f_;
  Momenta p_;
  std::optional<CpOddLinks<Number>> cp_odd_;

 private:
  /// `rows` gets the E² of each row.
  template <Turn turn>
  void drift_at(int y, double h, Storage<ElectricSquares<Real>>& rows) {
    sweep_.sum(y, rows, [&](At x) {
      detail::drift<turn>(f_, p_, h, x);
      return electric_squares(p_, x);
    });
  }

  void update_halos(int y) {
    const auto update = [&](auto& field) { sweep_.update_halo(y, Side::both, reach_, field); };
    for (const Axis j : axes) update(f_.u[j]);
    for (int a = 0; a < Fields::doublets; ++a) update(f_.doublet(a));
    for (Lattice<Real>& singlet : f_.singlet) update(singlet);
    for (int j = 0; f_.b && j < 3; ++j) update((*f_.b)[axes[j]]);
  }
  /// Gauss's laws read the electric fields of the layer below.
  void update_halos(int y, Momenta& p) const {
    sweep_.update_halo(y, Side::below, 1, p.e[axis_z]);
    if (p.b) sweep_.update_halo(y, Side::below, 1, (*p.b)[axis_z]);
  }

  [[gnu::noinline]] void kick_at(int y, Momenta& p, const Kick& kick) const {
    const Real h(static_cast<Number>(kick.h));
    sweep_.for_each_row(y, [&](Index row) {
      sweep_.along_row(row, [&](At x) {
#pragma GCC unroll 3
        for (const Axis j : axes) p.e[j][x] += h * YangMillsTerm::force(f_.u, x, j);
      });
      kick_row(row, p, kick);
      if (!p.b) return;
      sweep_.along_row(row, [&](At x) {
#pragma GCC unroll 3
        for (const Axis j : axes) (*p.b)[j][x] += h * MaxwellTerm::force(*f_.b, x, j);
      });
    });
    update_halos(y, p);
  }

  void kick(Momenta& p, const Kick& by) const {
    parallel_for(box_[axis_y], box_.volume(), [&](Index y) { kick_at(static_cast<int>(y), p, by); });
  }
  void kick(Momenta& p, const FermionForce& force, double h) const {
    parallel_for(box_[axis_y], box_.volume(), [&](Index y) {
      sweep_.for_each(static_cast<int>(y), [&](At x) {
        detail::kick(p, force, couplings_, h, x, [&](const auto& field) { return loop().load(field, x); });
      });
      update_halos(static_cast<int>(y), p);
    });
  }

  [[nodiscard]] auto packer() const {
    return [this](const std::string& /*name*/, const auto& from, auto& to) { loop().pack(from, to); };
  }
  [[nodiscard]] auto unpacker() const {
    return [this](const std::string& /*name*/, const auto& from, auto& to) { loop().unpack(from, to); };
  }

  std::optional<ChernSimonsIntegral<Number>> integral_;
};

#if !EWLAT_DEFINITIONS
extern template class PackedFields<BosonFields<>, float>;
extern template class PackedFields<BosonFields<>, double>;
#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
