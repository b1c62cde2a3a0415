// Bosons that follow their equations of motion.
//
// They move in packed form. The plain fields and momenta that users read are copies. Each is made when someone first
// asks for it, and is kept up to date from then on.
#pragma once

#include <ewlat/bosons/action.hpp>
#include <ewlat/bosons/packed_bosons.hpp>
#include <ewlat/core/cloned.hpp>
#include <ewlat/core/on_demand.hpp>
#include <ewlat/systems/any_bosons.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Only those that are not zero are stored, and then their count. So a coupling that one side lacks is zero there.
inline StoredParameters coupling_parameters(const std::vector<NamedCoupling>& couplings) {
  StoredParameters list;
  for (const auto& [name, value] : couplings) {
    require_plain_name("coupling", name);
    const auto same = std::ranges::find(list, "couplings/" + name, &StoredParameter::name);
    if (value == 0) continue;
    same == list.end() ? void(list.emplace_back("couplings/" + name, value)) : same->values.push_back(value);
  }
  list.emplace_back("nonzero_couplings", static_cast<double>(list.size()));
  return list;
}

/// All that does not depend on the type of the action.
template <FieldContent FieldsType>
class DynamicBosons : public ResponsiveBosons {
 public:
  using Fields = FieldsType;
  using Start = StartOf<Fields>;

  [[nodiscard]] const Fields& fields() const {
    return fields_.get([&] { return packed_->fields(); });
  }
  [[nodiscard]] const MomentaOf<Fields>& momenta() const {
    return momenta_.get([&] { return packed_->momenta({}, nullptr); });
  }
  /// With the Leapfrog, the mean over n±½: half of the last kick is taken back.
  [[nodiscard]] MomentaOf<Fields> momenta_at_step(const FermionForce* fermions) const {
    return packed_->momenta(scheme_.leapfrog() ? std::optional(Kick{time(), -dt() / 2}) : std::nullopt, fermions);
  }
  [[nodiscard]] const MovingBosons<Fields>& packed() const { return *packed_; }
  [[nodiscard]] const Geometry& geometry() const final { return box_; }
  [[nodiscard]] BosonView view() const final { return packed_->view(); }
  [[nodiscard]] BothForms<double> chern_simons() const final { return packed_->chern_simons(); }
  [[nodiscard]] BosonContent content() const final { return content_; }
  [[nodiscard]] Doubts doubts() const final { return boson_doubts(box_, model(), dt(), content_); }
  [[nodiscard]] Doublets fermion_vacuum() const final { return fermion_vacuum_of(*start_); }
  [[nodiscard]] double energy() const { return kinetic_ + packed_->static_energy(time()); }
  /// Whether their action was another at this time, so that their energy is not conserved.
  [[nodiscard]] bool driven_since(double t) const {
    return packed_->static_energy(t) != packed_->static_energy(time());
  }

  void rewind() final { begin(nullptr, nullptr); }
  void forget_start() final { start_.reset(); }
  void begin_with(const ChargeField& charge, const FermionForce& force) final {
    Matching own = packed_->matching();
    own.fermion_masses.clear();  // these fermions bring theirs
    match(own);
    begin(&charge, &force);
    start_.reset();
    phi0_.reset();
  }

  void take_step(bool observed) final { take_step_with({}, observed); }
  void take_step_with(const FermionPush& push, bool observed) final {
    struct Motion final : BosonMotion {
      explicit Motion(DynamicBosons& of) : bosons(of), t(of.time()) {}
      void kick(double h) override { bosons.packed_->kick({t, h}); }
      void drift(double h) override {
        bosons.drift(h, {});
        t += h;
      }

      DynamicBosons& bosons;
      double t;
    } motion(*this);
    ++step_;
    if (!scheme_.leapfrog()) {
      scheme_.step(motion);
    } else if (observed) {
      drift(dt(), {});
      observed_kick();
    } else {
      drift(dt(), Kick{time(), dt()});
    }
    if (push) packed_->kick(push(), dt());
    if (observed) observe();
  }

  void preview(Index steps, const ShowBosons& show) const final {
    const std::unique_ptr<AnyBosons> ahead = clone();
    for (Index i = 0; i < steps; ++i) {
      ahead->take_step(false);
      show(ahead->view());
    }
  }

  [[nodiscard]] StoredParameters parameters() const final {
    StoredParameters own{{"prescribed", 0},
                         {"doublets", Fields::doublets},
                         {"singlets", Fields::singlets},
                         {"boson_precision", static_cast<double>(8 * bytes_of(content_.precision))},
                         {"leapfrog", scheme_.leapfrog() ? 1.0 : 0.0},
                         {"stepper", scheme_.moves()}};
    if (phi0_) own.emplace_back("fermion_vacuum", *phi0_);
    return joined(joined(AnyBosons::parameters(), own), coupling_parameters(couplings_));
  }

  void save(ArchiveWriter& file) const final {
    AnyBosons::save(file);
    file.value("bosons/kinetic_energy", kinetic_);
    const std::array origin{first_mh_t_, first_n_cs_.improved, first_n_cs_.clover};
    file.array("bosons/origin", {3}, std::span<const double>(origin));
    const Matching& matching = packed_->matching();
    std::vector numbers{matching.theta_zero, matching.temperature, matching.dt};
    numbers.insert(numbers.end(), matching.fermion_masses.begin(), matching.fermion_masses.end());
    file.array("bosons/matching", {std::ssize(numbers)}, std::span<const double>(numbers));
    packed_->save(file);
    if (start_) for_each_lattice_of_start(field_saver(file, "bosons/start_"), *start_);
  }

 protected:
  DynamicBosons(Model model, Start start, Scheme scheme, BosonContent content, std::vector<NamedCoupling> couplings,
                const std::function<std::unique_ptr<MovingBosons<Fields>>(const Geometry&)>& make_packed)
      : ResponsiveBosons(std::move(model), scheme.dt()),
        start_(std::make_shared<const Start>(std::move(start))),
        phi0_(start_->fermion_vacuum),
        scheme_(std::move(scheme)),
        content_(std::move(content)),
        couplings_(std::move(couplings)),
        box_(checked_box()),
        packed_(make_packed(box_)) {
    set_origin({start_->origin.mh_t, start_->origin.chern_simons, start_->origin.chern_simons_clover});
    rewind();
  }

 private:
  Geometry checked_box() {
    content_.start_has_links = start_->u || start_->e || start_->b || start_->b_dot;
    content_.fermion_ground_state = needs_ground_state(*start_, model());
    content_.leapfrog = scheme_.leapfrog();
    scheme_.check(model().bosons, content_);
    require_within("n_cs_every", model().n_cs_every, 0, limits::steps);
    check(*start_, model().bosons);
    require_room(start_->geometry(), content_);
    return start_->geometry();
  }

  /// The momenta and the state of a checkpoint belong to its own, whatever these bosons were built with.
  static Matching stored_matching(const ArchiveReader& file) {
    const std::string name = "bosons/matching";
    const Index length = file.length(name);
    if (length == 0) return {};
    if (length < 3 || length > 3 + Fields::doublets * Fields::doublets) file.corrupted(name);
    std::vector<double> numbers(length);
    file.array(name, {length}, std::span<double>(numbers));
    return {numbers[0], numbers[1], {numbers.begin() + 3, numbers.end()}, numbers[2]};
  }
  void match(const Matching& matching) {
    if (matching == packed_->matching()) return;
    packed_->match(matching);
    match_action(matching);
    model_.theta_zero = matching.theta_zero;
    content_.temperature = matching.temperature;
  }
  virtual void match_action(const Matching& matching) = 0;

  /// m_H t and both N_cs at step 0.
  void set_origin(const std::array<double, 3>& origin) {
    first_mh_t_ = origin[0];
    first_n_cs_.improved = origin[1];
    first_n_cs_.clover = origin[2];
  }

  void restore(const ArchiveReader& file, BothForms<double> n_cs, bool needs_start) final {
    std::array<double, 3> origin{};
    if (file.format() >= 3) file.array("bosons/origin", {3}, std::span<double>(origin));
    set_origin(origin);
    match(stored_matching(file));
    start_.reset();
    kinetic_ = file.value("bosons/kinetic_energy");
    packed_->load(file, n_cs);
    update_copies();
    if (!needs_start || !phi0_) return;
    Start start{HiggsField<>(box_), HiggsField<>(box_), *phi0_};
    if (file.length("bosons/start_U_x") > 0) start.u.emplace(box_);
    if (file.length("bosons/start_E_x") > 0) start.e.emplace(box_);
    if (file.length("bosons/start_B_x") > 0) start.b.emplace(box_);
    if (file.length("bosons/start_B_dot_x") > 0) start.b_dot.emplace(box_);
    for_each_lattice_of_start(field_loader(file, "bosons/start_"), start);
    start_ = std::make_shared<const Start>(std::move(start));
  }

  void begin(const ChargeField* fermion_charge, const FermionForce* fermions) {
    step_ = 0;
    packed_->place(*start_, fermion_charge);
    packed_->count_chern_simons(model().n_cs_every, first_n_cs_, /*may_smooth=*/true);
    if (scheme_.leapfrog()) {
      packed_->kick({time(), -dt() / 2});  // which makes the run second order from its start
      if (fermions != nullptr) packed_->kick(*fermions, -dt() / 2);
      observed_kick();
      if (fermions != nullptr) packed_->kick(*fermions, dt());
    }
    observe();
  }

  void drift(double h, std::optional<Kick> then) {
    // With θ the order of the links alternates, as it did in the run that the start was taken from.
    const bool began_reversed = std::fmod(std::round(time_at(0) / dt()), 2) != 0;
    const Turn turn = scheme_.leapfrog() ? Turn::leapfrog : Turn::exact;
    const double size = packed_->drift({turn, h, step_, began_reversed != (step_ % 2 == 0)}, then);
    if (!std::isfinite(size)) lost_fields();
    if (size > 1 && scheme_.leapfrog() && !content_.cp_odd)
      break_down(step_, "|dt E/2| reached " + rounded(size) + ", and a link needs it below 1. Try a smaller dt");
  }

  /// The leapfrog's, which first notes the kinetic energy at n−½.
  void observed_kick() {
    kinetic_ = packed_->kinetic_energy();
    packed_->kick({time(), dt()});
  }

  void observe() {
    kinetic_ = scheme_.leapfrog() ? (kinetic_ + packed_->kinetic_energy()) / 2 : packed_->kinetic_energy();
    if (!std::isfinite(kinetic_)) lost_fields();
    update_copies();
  }
  void update_copies() {
    if (Fields* copy = fields_.if_made()) packed_->unpack(*copy);
    if (MomentaOf<Fields>* copy = momenta_.if_made()) packed_->unpack(*copy);
  }

  [[noreturn]] void lost_fields() const { break_down(step_, "the fields are no longer finite. Try a smaller dt"); }

  std::shared_ptr<const Start> start_;  ///< while the bosons may be rewound
  std::optional<double> phi0_;          ///< its fermion_vacuum, unless fermions act back
  Scheme scheme_;
  BosonContent content_;
  std::vector<NamedCoupling> couplings_;
  Geometry box_;
  Cloned<MovingBosons<Fields>> packed_;
  OnDemand<Fields> fields_;
  OnDemand<MomentaOf<Fields>> momenta_;
  double kinetic_ = 0;
  BothForms<double> first_n_cs_{};
};

#if !EWLAT_DEFINITIONS
extern template class DynamicBosons<BosonFields<>>;
#endif

template <FieldContent Fields, ActionTerm<Fields> Action>
class BosonsUnder final : public DynamicBosons<Fields> {
 public:
  /// The bosons are kept in numbers of this type.
  template <std::floating_point Number>
  static std::unique_ptr<BosonsUnder> make(const Model& model, StartOf<Fields> start, Scheme scheme, Action action,
                                           Number type) {
    check(model.bosons);
    Matching matching = start.origin.matching;
    matching.theta_zero = model.theta_zero;
    action.match(matching);
    if constexpr (Action::has_angles) follow_theta_zero(start, action);
    return std::make_unique<BosonsUnder>(model, std::move(start), std::move(scheme), action, type);
  }

  /// For an action and a start with the same Matching.
  template <std::floating_point Number>
  BosonsUnder(const Model& model, StartOf<Fields> start, Scheme scheme, const Action& action, Number /*type*/)
      : DynamicBosons<Fields>(model, std::move(start), std::move(scheme),
                              action.content(std::same_as<Number, float> ? Precision::float32 : Precision::float64),
                              action.couplings(),
                              [&](const Geometry& box) {
                                action.check_hypercharge(box, 0);
                                return std::make_unique<PackedBosons<Fields, Action, Number>>(box, action);
                              }),
        action_(action) {}
  [[nodiscard]] std::unique_ptr<AnyBosons> clone() const override { return std::make_unique<BosonsUnder>(*this); }

  [[nodiscard]] const Action& action() const { return action_; }
  [[nodiscard]] const auto& potential() const { return action_.potential(); }

 private:
  void match_action(const Matching& matching) override { action_.match(matching); }

  Action action_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
