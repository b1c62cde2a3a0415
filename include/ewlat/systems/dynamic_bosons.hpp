// Bosons that follow their equations of motion.
//
// They move in packed form. The plain fields and momenta that users read are copies, made when they are *published*.
#pragma once

#include <ewlat/bosons/action.hpp>
#include <ewlat/bosons/gauss_projection.hpp>
#include <ewlat/bosons/packed_bosons.hpp>
#include <ewlat/core/cloned.hpp>
#include <ewlat/systems/any_bosons.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Only those that are not zero are stored, and then their count. So a coupling that one side lacks is zero there.
inline StoredParameters coupling_parameters(const std::vector<NamedCoupling>& couplings) {
  StoredParameters list;
  for (const auto& [name, value] : couplings) {
    require(is_plain_name(name), "the coupling \"", name, "\" needs a name of letters, digits and underscores");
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

  [[nodiscard]] const Fields& fields() const { return fields_; }
  [[nodiscard]] const MomentaOf<Fields>& momenta() const { return momenta_; }
  [[nodiscard]] BosonView view() const final { return fields_; }
  [[nodiscard]] BothForms<double> chern_simons() const final { return packed_->chern_simons(); }
  [[nodiscard]] BosonContent content() const final { return content_; }
  [[nodiscard]] Doublets fermion_vacuum() const final { return fermion_vacuum_of(*start_); }
  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] double energy() const { return kinetic_ + packed_->static_energy(time()); }

  void rewind() final { begin(ChargeField(fields_.geometry()), nullptr); }
  void begin_with(const ChargeField& charge, const FermionForce& force) final {
    begin(charge, &force);
    start_.reset();
  }

  void take_step(Publish publish) final { take_step_with({}, publish); }
  void take_step_with(const FermionPush& push, Publish publish) final {
    struct Motion final : BosonMotion {
      Motion(DynamicBosons& of, const FermionPush& fermions, bool all) : bosons(of), push(fermions), observed(all) {}
      void kick(double h) override {
        if (push) bosons.packed_->unpack(bosons.fields_);
        bosons.kick(h, push ? &push() : nullptr, observed);
      }
      void drift(double h) override { bosons.drift(h); }

      DynamicBosons& bosons;
      const FermionPush& push;
      bool observed;
    } motion(*this, push, publish == Publish::all);
    ++step_;
    to_go_ = dt();
    scheme_.step(motion);
    to_go_ = 0;
    if (publish == Publish::all) publish_momenta();
    if (publish != Publish::nothing && !push) packed_->unpack(fields_);
  }

  void preview(Index steps, const ShowBosons& show) const final {
    if (steps == 1 && scheme_.leapfrog() && !content_.cp_odd) {  // one drift needs no copy of the packed form
      if (!(largest_turn() < 1)) diagnose();
      Fields next = fields_;
      for_each_site(next.geometry(), [&](Site x) { detail::drift<Turn::leapfrog>(next, momenta_, dt(), x); });
      return show(next);
    }
    const std::unique_ptr<AnyBosons> ahead = clone();
    for (Index i = 0; i < steps; ++i) {
      ahead->take_step(Publish::fields);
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
    if (start_) own.emplace_back("fermion_vacuum", start_->fermion_vacuum);
    return joined(joined(AnyBosons::parameters(), own), coupling_parameters(couplings_));
  }

  void save(ArchiveWriter& file) const final {
    AnyBosons::save(file);
    file.value("bosons/kinetic_energy", kinetic_);
    const std::array origin{first_mh_t_, first_n_cs_.improved, first_n_cs_.clover};
    file.array("bosons/origin", {3}, std::span<const double>(origin));
    for_each_lattice<Fields>(field_saver(file, "bosons/"), fields_);
    for_each_lattice<Fields>(field_saver(file, "bosons/"), momenta_);
    if (start_) for_each_lattice_of_start(field_saver(file, "bosons/start_"), *start_);
  }

 protected:
  DynamicBosons(Model model, Start start, Scheme scheme, BosonContent content, std::vector<NamedCoupling> couplings,
                const std::function<std::unique_ptr<MovingBosons<Fields>>(const Geometry&)>& make_packed)
      : ResponsiveBosons(std::move(model), scheme.dt()),
        start_(std::make_shared<const Start>(std::move(start))),
        scheme_(std::move(scheme)),
        content_(std::move(content)),
        couplings_(std::move(couplings)),
        fields_(checked_box(), content_.hypercharge),
        momenta_(fields_.geometry(), content_.hypercharge),
        packed_(make_packed(fields_.geometry())) {
    set_origin({start_->origin.mh_t, start_->origin.chern_simons, start_->origin.chern_simons_clover});
    rewind();
  }

 private:
  Geometry checked_box() {
    content_.start_has_links = start_->u || start_->e || start_->b || start_->b_dot;
    content_.leapfrog = scheme_.leapfrog();
    scheme_.check(model().bosons, content_);
    check(*start_, model().bosons);
    require_room(start_->geometry(), content_);
    return start_->geometry();
  }

  /// m_H t and both N_cs at step 0.
  void set_origin(const std::array<double, 3>& origin) {
    first_mh_t_ = origin[0];
    first_n_cs_.improved = origin[1];
    first_n_cs_.clover = origin[2];
  }

  void restore(const ArchiveReader& file, BothForms<double> n_cs) final {
    std::array<double, 3> origin{};
    if (file.format() >= 3) file.array("bosons/origin", {3}, std::span<double>(origin));
    set_origin(origin);
    to_go_ = 0;
    kinetic_ = file.value("bosons/kinetic_energy");
    for_each_lattice<Fields>(field_loader(file, "bosons/"), fields_);
    for_each_lattice<Fields>(field_loader(file, "bosons/"), momenta_);
    packed_->pack(fields_, momenta_, n_cs);
    if (!start_) return;
    Start start{HiggsField<>(fields_.geometry()), HiggsField<>(fields_.geometry()), start_->fermion_vacuum};
    if (file.length("bosons/start_U_x") > 0) start.u.emplace(fields_.geometry());
    if (file.length("bosons/start_E_x") > 0) start.e.emplace(fields_.geometry());
    if (file.length("bosons/start_B_x") > 0) start.b.emplace(fields_.geometry());
    if (file.length("bosons/start_B_dot_x") > 0) start.b_dot.emplace(fields_.geometry());
    for_each_lattice_of_start(field_loader(file, "bosons/start_"), start);
    start_ = std::make_shared<const Start>(std::move(start));
  }

  void begin(const ChargeField& fermion_charge, const FermionForce* fermions) {
    step_ = 0;
    to_go_ = 0;
    place_on_gauss_law(*start_, fermion_charge, model().bosons, fields_, momenta_);
    packed_->pack(fields_, momenta_, first_n_cs_);
    packed_->unpack(fields_);  // as they are rounded
    if (scheme_.leapfrog()) {
      kick(-dt() / 2, fermions, false);  // which makes the run second order from its start
      kick(dt(), fermions, true);
    }
    publish_momenta();
  }

  void drift(double h) {
    // With θ the order of the links alternates, as it did in the run that the start was taken from.
    const Index earlier_steps = std::fmod(std::round(time_at(0) / dt()), 2) == 0 ? 0 : 1;
    packed_->drift(scheme_.leapfrog() ? Turn::leapfrog : Turn::exact, h, earlier_steps + step_ - 1);
    to_go_ -= h;
    if (std::isfinite(chern_simons().improved)) return;
    packed_->unpack(momenta_);
    diagnose();
  }

  void kick(double h, const FermionForce* fermions, bool observed) {
    if (observed && scheme_.leapfrog()) kinetic_ = packed_->kinetic_energy();  // at n−½
    packed_->kick(time() - to_go_, h);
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
    break_down(step_, (too_far ? "|dt E/2| reached " + rounded(turn) + ", and a link needs it below 1"
                               : std::string("the fields are no longer finite")) +
                          ". Try a smaller dt");
  }

  std::shared_ptr<const Start> start_;  ///< none once fermions act back
  Scheme scheme_;
  BosonContent content_;
  std::vector<NamedCoupling> couplings_;
  Fields fields_;
  MomentaOf<Fields> momenta_;
  Cloned<MovingBosons<Fields>> packed_;
  double to_go_ = 0;  ///< within a step, the time from the fields to its end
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

  /// With the Leapfrog, the mean over n±½: half of the last kick is taken back.
  [[nodiscard]] MomentaOf<Fields> momenta_at_step(const FermionForce* fermions) const {
    MomentaOf<Fields> p = this->momenta();
    if (!this->scheme().leapfrog()) return p;
    const double h = this->dt() / 2;
    for_each_site(p.geometry(), [&](Site x) {
      detail::kick(p, action_, this->fields(), this->time(), -h, x);
      if (fermions != nullptr)
        detail::kick(p, *fermions, this->model().bosons, -h, x, [&](const auto& field) { return field[x]; });
    });
    return p;
  }

 private:
  Action action_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
