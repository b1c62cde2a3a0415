// Bosons that follow their equations of motion: what BosonicSystem and CoupledSystem share.
// At step n they hold U(n), Φ(n), E(n+½) and Π(n+½), which is all that the observables of step n need.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/systems/boson_state.hpp>
#include <ewlat/systems/folded_bosons.hpp>

namespace ewlat::detail {

template <Potential V>
class DynamicBosons : public BosonState {
 public:
  [[nodiscard]] const V& potential() const { return potential_; }
  /// E and Π at n+½.
  [[nodiscard]] const BosonMomenta<>& momenta() const { return momenta_; }

  /// The energy of the bosons, with the kinetic part averaged over n±½.
  [[nodiscard]] double boson_energy() const {
    return kinetic_ + sum_over_sites(geometry(), [&](Site x) {
             return static_energy(fields_, model_.bosons.g2, potential_, time(), x);
           });
  }

 protected:
  using Source = Lattice<FermionSource<>>;

  DynamicBosons(const Model& model, const HiggsStart& start, double dt, V potential)
      : BosonState(checked(model, start, dt), model, dt),
        potential_(std::move(potential)),
        momenta_(geometry()),
        folded_(fold_, model.bosons.g2) {
    fields_.phi = start.phi;
  }

  /// Sets step 0. The fields must be U = 1 and the start's Φ; `source` may be null.
  void begin(const HiggsStart& start, const ChargeField& fermion_charge, const Source* source) {
    step_ = 0;
    folded_.pack(fields_, solve_gauss(start, fermion_charge, model_.bosons.g2));
    integral_.restart(folded_.links());
    kick(source, -dt_ / 2);
    kick_and_publish(source);
  }

  /// Moves U and Φ to the next step. A kick must follow.
  void drift() {
    folded_.drift(dt_);
    integral_.step_to(folded_.links());
    ++step_;
    if (!std::isfinite(chern_simons())) diagnose();
  }

  void kick(const Source* source, double dt) {
    folded_.kick(potential_, time(), dt);
    if (source != nullptr) folded_.kick(*source, dt);
  }

  /// The kick of a step whose observables are wanted.
  void kick_and_publish(const Source* source) {
    const double before = folded_.kinetic_energy();
    kick(source, dt_);
    kinetic_ = (before + folded_.kinetic_energy()) / 2;
    folded_.unpack(momenta_);
    if (!std::isfinite(kinetic_)) diagnose();
  }

  void publish_fields() { folded_.unpack(fields_); }

  /// U and Φ at n+1.
  [[nodiscard]] BosonFields<> next_fields() {
    BosonFields<> next = fields_;
    for_each_site(geometry(), [&](Site x) { detail::drift(next, momenta_, dt_, x); });
    if (!(largest_turn() < 1)) diagnose();
    return next;
  }

  /// The largest component of Gauss's law, given the fermions' charge(x).
  template <class Charge>
  [[nodiscard]] double largest_gauss_residue(const Charge& charge) const {
    return largest_over_sites(geometry(), [&](Site x) {
      const SU2Algebra<> g = boson_charge(fields_, momenta_, model_.bosons.g2, x) - charge(x);
      return std::max({std::abs(g.a1), std::abs(g.a2), std::abs(g.a3)});
    });
  }

  void archive_bosons(Archive& file) {
    file.parameter("prescribed", 0);
    const auto n_cs = archive_state(file);
    file.value("bosons/kinetic_energy", kinetic_);
    archive_field(file, "bosons/U", fields_.u);
    archive_field(file, "bosons/Phi", fields_.phi);
    archive_field(file, "bosons/E", momenta_.e);
    archive_field(file, "bosons/Pi", momenta_.pi);
    if (!file.loading()) return;
    folded_.pack(fields_, momenta_);
    integral_.restart(folded_.links(), n_cs);
  }

 private:
  static const Geometry& checked(const Model& model, const HiggsStart& start, double dt) {
    check_boson_step(model.bosons, dt);
    check(start);
    return start.phi.geometry();
  }

  /// The largest |dt E/2|.
  [[nodiscard]] double largest_turn() const {
    return dt_ / 2 * std::sqrt(largest_over_sites(geometry(), [&](Site x) {
             const auto e2 = [&](Axis j) { return norm2(momenta_.e[j][x]); };
             return std::max({e2(axis_x), e2(axis_y), e2(axis_z)});
           }));
  }

  [[noreturn]] void diagnose() {
    folded_.unpack(momenta_);
    const double turn = largest_turn();
    break_down((std::isfinite(turn) && turn >= 1 ? "|dt E/2| reached " + rounded(turn) + ", and a link needs it below 1"
                                                 : std::string("the fields are no longer finite")) +
               ". Try a smaller dt");
  }

  V potential_;
  BosonMomenta<> momenta_;
  FoldedBosons folded_;
  double kinetic_ = 0;
};

}  // namespace ewlat::detail
