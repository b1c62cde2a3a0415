// Bosons that follow their equations of motion. A BosonicSystem and a CoupledSystem each own one of these.
//
// They move in packed form. The plain fields and momenta that users read are copies, made when they are *published*.
#pragma once

#include <ewlat/bosons/action.hpp>
#include <ewlat/bosons/gauss_projection.hpp>
#include <ewlat/bosons/packed_bosons.hpp>
#include <ewlat/core/cloned.hpp>
#include <ewlat/systems/boson_archive.hpp>
#include <ewlat/systems/resources.hpp>
#include <ewlat/systems/system.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <FieldContent Fields, ActionTerm<Fields> Action>
class DynamicBosons {
 public:
  using Start = StartOf<Fields>;

  /// The fields are those of the start, and are kept in numbers of this type. begin() must follow.
  template <std::floating_point Number>
  DynamicBosons(Model model, const Start& start, Scheme scheme, Action action, Number /*type*/)
      : model_(std::move(model)),
        scheme_(std::move(scheme)),
        action_(std::move(action)),
        content_{Fields::doublets,
                 Fields::singlets,
                 action_.cp_odd(),
                 action_.largest_mass(),
                 std::same_as<Number, float> ? Precision::float32 : Precision::float64,
                 start.u || start.e},
        fields_(checked(start)),
        momenta_(start.geometry()),
        packed_(std::make_unique<PackedBosons<Fields, Action, Number>>(start.geometry(), model_.bosons.g2, action_)) {
    place(start, fields_, momenta_);
  }

  [[nodiscard]] const BosonContent& content() const { return content_; }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] double dt() const { return scheme_.dt(); }
  [[nodiscard]] Index step() const { return step_; }
  [[nodiscard]] const Fields& fields() const { return fields_; }
  [[nodiscard]] const MomentaOf<Fields>& momenta() const { return momenta_; }
  [[nodiscard]] const Action& action() const { return action_; }
  [[nodiscard]] const auto& potential() const { return action_.potential(); }
  [[nodiscard]] double chern_simons() const { return packed_->chern_simons().improved; }
  [[nodiscard]] double chern_simons_clover() const { return packed_->chern_simons().clover; }
  [[nodiscard]] double boson_energy() const { return kinetic_ + packed_->static_energy(time()); }

  /// With the Leapfrog, the mean over n±½: half of the last kick is taken back.
  [[nodiscard]] MomentaOf<Fields> momenta_at_step(const FermionForce* fermions = nullptr) const {
    MomentaOf<Fields> p = momenta_;
    if (!scheme_.leapfrog()) return p;
    for_each_site(fields_.geometry(), [&](Site x) {
      detail::kick(p, action_, fields_, time(), -dt() / 2, x);
      if (fermions == nullptr) return;
      for (const Axis j : axes) p.e[j][x] += dt() / 2 * model_.bosons.g2 * fermions->current[x][j];
      for (int a = 0; a < std::ssize(fermions->yukawa); ++a) p.doublet(a)[x] += dt() / 2 * fermions->yukawa[a][x];
    });
    return p;
  }

  [[nodiscard]] double gauss_residue(const ChargeField* fermions = nullptr) const {
    return detail::gauss_residue(fields_, momenta_, model_.bosons.g2, fermions);
  }

  /// Sets step 0, given the fermions' charge and their force, which may be null.
  void begin(const Start& start, const ChargeField& fermion_charge, const FermionForce* fermions) {
    step_ = 0;
    to_go_ = 0;
    place_on_gauss_law(start, fermion_charge, model_.bosons.g2, fields_, momenta_);
    packed_->pack(fields_, momenta_, {});
    publish_fields();  // as they are rounded
    if (scheme_.leapfrog()) {
      kick(-dt() / 2, fermions, false);  // which makes the run second order from its start
      kick(dt(), fermions, true);
    }
    publish_momenta();
  }

  /// Takes one step. If it is `observed`, the momenta are published. Before each kick, fermions() gives their force.
  void take_step(bool observed, const std::function<const FermionForce&()>& fermions = {}) {
    struct Motion final : BosonMotion {
      Motion(DynamicBosons& of, bool watch, const std::function<const FermionForce&()>& push)
          : bosons(of), observed(watch), fermions(push) {}
      void kick(double h) override { bosons.kick(h, fermions ? &fermions() : nullptr, observed); }
      void drift(double h) override { bosons.drift(h); }

      DynamicBosons& bosons;
      bool observed;
      const std::function<const FermionForce&()>& fermions;
    } motion(*this, observed, fermions);
    ++step_;
    to_go_ = dt();
    scheme_.step(motion);
    to_go_ = 0;
    if (observed) publish_momenta();
  }

  void publish_fields() { packed_->unpack(fields_); }

  /// The fields at n+1. Both the fields and the momenta must be published.
  [[nodiscard]] Fields next_fields() const {
    if (!scheme_.leapfrog() || content_.cp_odd) {
      DynamicBosons ahead = *this;
      ahead.take_step(false);
      ahead.publish_fields();
      return std::move(ahead.fields_);
    }
    if (!(largest_turn() < 1)) diagnose();
    Fields next = fields_;
    for_each_site(next.geometry(), [&](Site x) { detail::drift<Turn::leapfrog>(next, momenta_, dt(), x); });
    return next;
  }

  [[nodiscard]] StoredParameters parameters() const {
    const StoredParameters own{{"doublets", Fields::doublets, 1},
                               {"singlets", Fields::singlets, 0},
                               {"boson_precision", static_cast<double>(8 * bytes_of(content_.precision)), 64},
                               {"leapfrog", scheme_.leapfrog() ? 1.0 : 0.0, 1},
                               {"stepper", scheme_.moves(), Scheme(Leapfrog{}).moves()}};
    return joined(joined(boson_parameters(fields_.geometry(), model_.bosons, dt(), false), own),
                  coupling_parameters(action_.couplings()));
  }

  void save(ArchiveWriter& file) const {
    save_history(file, step_, packed_->chern_simons());
    file.value("bosons/kinetic_energy", kinetic_);
    for_each_lattice<Fields>(field_saver(file, "bosons/"), fields_);
    for_each_lattice<Fields>(field_saver(file, "bosons/"), momenta_);
  }

  void load(const ArchiveReader& file) {
    const auto [step, n_cs] = load_history(file);
    step_ = step;
    to_go_ = 0;
    kinetic_ = file.value("bosons/kinetic_energy");
    for_each_lattice<Fields>(field_loader(file, "bosons/"), fields_);
    for_each_lattice<Fields>(field_loader(file, "bosons/"), momenta_);
    packed_->pack(fields_, momenta_, n_cs);
  }

 private:
  [[nodiscard]] const Geometry& checked(const Start& start) const {
    scheme_.check(model_.bosons, content_);
    check(start);
    require_room(start.geometry(), content_);
    return start.geometry();
  }

  [[nodiscard]] double time() const { return static_cast<double>(step_) * dt() - to_go_; }

  void drift(double h) {
    packed_->drift(scheme_.leapfrog() ? Turn::leapfrog : Turn::exact, h, step_ - 1);
    to_go_ -= h;
    if (std::isfinite(chern_simons())) return;
    packed_->unpack(momenta_);
    diagnose();
  }

  void kick(double h, const FermionForce* fermions, bool observed) {
    if (observed && scheme_.leapfrog()) kinetic_ = packed_->kinetic_energy();  // at n−½
    packed_->kick(time(), h);
    if (fermions != nullptr) packed_->kick(*fermions, h);
  }

  void publish_momenta() {
    kinetic_ = scheme_.leapfrog() ? (kinetic_ + packed_->kinetic_energy()) / 2 : packed_->kinetic_energy();
    packed_->unpack(momenta_);
    if (!std::isfinite(kinetic_)) diagnose();
  }

  /// The largest |dt E/2| of the published momenta.
  [[nodiscard]] double largest_turn() const {
    return dt() / 2 * std::sqrt(largest_over_sites(fields_.geometry(), [&](Site x) {
             const auto e2 = [&](Axis j) { return norm2(momenta_.e[j][x]); };
             return std::max({e2(axis_x), e2(axis_y), e2(axis_z)});
           }));
  }

  [[noreturn]] void diagnose() const {
    const double turn = largest_turn();
    const bool too_far = scheme_.leapfrog() && std::isfinite(turn) && turn >= 1;
    break_down(model_, step_, dt(),
               (too_far ? "|dt E/2| reached " + rounded(turn) + ", and a link needs it below 1"
                        : std::string("the fields are no longer finite")) +
                   ". Try a smaller dt");
  }

  Model model_;
  Scheme scheme_;
  Action action_;
  BosonContent content_;
  Fields fields_;
  MomentaOf<Fields> momenta_;
  Cloned<MovingBosons<Fields>> packed_;
  Index step_ = 0;
  double to_go_ = 0;  ///< within a step, the time from the fields to its end
  double kinetic_ = 0;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
