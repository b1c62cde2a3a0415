// Bosons that follow a prescribed path.
#pragma once

#include <concepts>
#include <ewlat/bosons/action.hpp>
#include <ewlat/systems/boson_archive.hpp>
#include <ewlat/systems/resources.hpp>
#include <ewlat/systems/system.hpp>
#include <functional>
#include <tuple>

namespace ewlat {

/// A background gives U and Φ as functions of the time t, in lattice units. fill() gets the fields as it last left
/// them, or U = 1 and Φ = 0. A run lasts duration() unless told otherwise. The fermions start in the vacuum of Φ₀ =
/// v/√2, or of the background's fermion_vacuum() if it has that member. If it has parameters(), a range of (name,
/// double), a checkpoint keeps them, and is refused by a background with others. A std::tuple of three also gives the
/// value that a checkpoint without that name stands for.
template <class B>
concept Background = std::move_constructible<B> && requires(const B& background, double t, BosonFields<>& fields) {
  { background.geometry() } -> std::convertible_to<Geometry>;
  { background.model() } -> std::convertible_to<Model>;
  { background.duration() } -> std::convertible_to<double>;
  background.fill(t, fields);
};

namespace detail {

/// A stand-in, as in concept_errors.hpp.
struct NotABackground {
  template <class Wrong>
  NotABackground(const Wrong& /*wrong*/) {  // NOLINT(google-explicit-constructor)
    static_assert(
        Background<Wrong>,
        "this type is no ewlat::Background: it needs const geometry(), model(), duration() and fill(t, fields)");
  }
  static Geometry geometry();
  static Model model();
  static double duration();
  static void fill(double t, BosonFields<>& fields);
};

template <class Entry>
StoredParameter background_parameter(const Entry& entry) {
  const auto& [name, value] = entry;
  return {std::string(name), {static_cast<double>(value)}, std::nullopt};
}
template <class Name, class Value, class Fallback>
StoredParameter background_parameter(const std::tuple<Name, Value, Fallback>& entry) {
  const auto& [name, value, fallback] = entry;
  return {std::string(name), static_cast<double>(value), static_cast<double>(fallback)};
}

}  // namespace detail

inline namespace EWLAT_SIMD {

/// A background, sampled at the steps n, with its Chern-Simons number.
template <Background B>
class PrescribedSystem {
 public:
  PrescribedSystem(B background, double dt)
      : background_(std::move(background)),
        model_(background_.model()),
        dt_(dt),
        fields_(checked(background_.geometry())),
        integral_(geometry()) {
    rewind(detail::Internal{});
  }

  void advance(Index steps = 1) {
    detail::check_advance(*this, steps);
    gate_.pass([&] {
      for (Index i = 0; i < steps; ++i) take_step(detail::Internal{}, true);
    });
  }

  // boson_members.hpp describes these.

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Geometry& geometry() const { return fields_.geometry(); }
  [[nodiscard]] double dt() const { return dt_; }
  [[nodiscard]] Index step() const { return step_; }
  [[nodiscard]] double time() const { return static_cast<double>(step_) * dt_; }
  [[nodiscard]] const BosonFields<>& fields() const { return fields_; }
  [[nodiscard]] QuarticPotential potential() const { return QuarticPotential(model_.bosons); }
  [[nodiscard]] detail::Action<BosonFields<>, QuarticPotential> action() const {
    return {model_.bosons.g2, potential()};
  }
  [[nodiscard]] double chern_simons() const { return integral_.value().improved; }
  [[nodiscard]] double chern_simons_clover() const { return integral_.value().clover; }
  [[nodiscard]] double natural_end() const { return model_.bosons.am_h * background_.duration(); }

  /// E and Π at n+½: those that take the fields to the next step.
  [[nodiscard]] BosonMomenta<> momenta() const {
    BosonMomenta<> p(geometry());
    add_rate(p, dt_, 1);
    return p;
  }
  /// Their mean over n±½; but at step 0, before which there is no path, those at ½.
  [[nodiscard]] BosonMomenta<> momenta_at_step() const {
    if (step_ == 0) return momenta();
    BosonMomenta<> p(geometry());
    for (const double h : {dt_, -dt_}) add_rate(p, h, 0.5);
    return p;
  }

  // For a DrivenSystem, and for checkpoints.

  [[nodiscard]] const detail::Gate& gate(detail::Internal /*key*/) const { return gate_; }
  [[nodiscard]] detail::Gate& gate(detail::Internal /*key*/) { return gate_; }
  [[nodiscard]] double fermion_vacuum(detail::Internal /*key*/) const {
    if constexpr (requires { background_.fermion_vacuum(); }) return background_.fermion_vacuum();
    return detail::vacuum_higgs(model_);
  }

  void rewind(detail::Internal /*key*/) { jump_to(0, {}); }
  void take_step(detail::Internal /*key*/, bool /*observed*/) {
    ++step_;
    background_.fill(time(), fields_);
    integral_.step_to(fields_.u);
    if (!std::isfinite(chern_simons())) detail::break_down(model_, step_, dt_, "the background's links are not finite");
  }

  /// Shows the fields of each of the coming steps, and stays where it is.
  void preview(detail::Internal /*key*/, Index steps, const std::function<void(detail::BosonView)>& show) const {
    BosonFields<> ahead = fields_;
    for (Index n = step_ + 1; n <= step_ + steps; ++n) {
      background_.fill(static_cast<double>(n) * dt_, ahead);
      show(ahead);
    }
  }

  [[nodiscard]] detail::StoredParameters parameters(detail::Internal /*key*/) const {
    auto list = detail::boson_parameters(geometry(), model_.bosons, dt_, true);
    list.push_back(detail::background_parameter(std::pair("background_duration", background_.duration())));
    if constexpr (requires { background_.parameters(); }) {
      for (const auto& entry : background_.parameters()) list.push_back(detail::background_parameter(entry));
    }
    return list;
  }
  void save(detail::ArchiveWriter& file) const { detail::save_history(file, step_, integral_.value()); }
  void load(const detail::ArchiveReader& file) {
    const auto [step, n_cs] = detail::load_history(file);
    jump_to(step, n_cs);
  }

 private:
  [[nodiscard]] Geometry checked(const Geometry& box) const {
    detail::check(model_.bosons);
    detail::check_time_step(dt_);
    detail::require_room(box, {});
    return box;
  }

  /// Adds a share of the momenta that take the fields to those of a time h later.
  void add_rate(BosonMomenta<>& p, double h, double share) const {
    BosonFields<> other = fields_;
    background_.fill(time() + h, other);
    for_each_site(geometry(), [&](Site x) {
      p.pi[x] += share / h * (other.phi[x] - fields_.phi[x]);
      for (const Axis j : axes) p.e[j][x] += 2 * share / h * vec(other.u[j][x] * adjoint(fields_.u[j][x]));
    });
  }

  void jump_to(Index step, detail::BothForms<double> n_cs) {
    step_ = step;
    background_.fill(time(), fields_);
    integral_.restart(fields_.u, n_cs);
  }

  B background_;
  Model model_;
  double dt_;
  Index step_ = 0;
  BosonFields<> fields_;
  detail::PlainChernSimonsIntegral integral_;
  detail::Gate gate_;
};

template <class Wrong>
requires(!Background<Wrong>) PrescribedSystem(Wrong, double)
->PrescribedSystem<detail::NotABackground>;

}  // namespace EWLAT_SIMD
}  // namespace ewlat
