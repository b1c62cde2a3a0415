// Bosons that follow a prescribed path.
#pragma once

#include <concepts>
#include <ewlat/bosons/potential.hpp>
#include <ewlat/systems/boson_state.hpp>

namespace ewlat {

/// A background gives U and Φ as functions of the time t, in lattice units. fill() gets the fields as it last left
/// them, or U = 1 and Φ = 0. A run lasts duration() unless told otherwise. The fermions start in the vacuum of Φ₀ =
/// v/√2, or of the background's fermion_vacuum() if it has that member. If it has parameters(), a range of (name,
/// double), a checkpoint keeps them, and is refused by a background with others.
template <class B>
concept Background = std::move_constructible<B> && requires(const B& background, double t, BosonFields<>& fields) {
  { background.geometry() } -> std::convertible_to<Geometry>;
  { background.model() } -> std::convertible_to<Model>;
  { background.duration() } -> std::convertible_to<double>;
  background.fill(t, fields);
};

/// A background, sampled at the steps n, with its Chern-Simons number.
template <Background B>
class PrescribedSystem : public detail::BosonState {
 public:
  PrescribedSystem(B background, double dt)
      : BosonState(background.geometry(), background.model(), dt),
        background_(std::move(background)),
        u_(fold_.slab()) {
    rewind();
  }

  void advance(Index steps = 1) {
    check_advance(steps);
    for (Index i = 0; i < steps; ++i) {
      ++step_;
      sample();
      integral_.step_to(u_);
      if (!std::isfinite(chern_simons())) break_down("the background's links are not finite");
    }
  }

  /// The length of the background, as m_H t.
  [[nodiscard]] double natural_end() const { return model_.bosons.am_h * background_.duration(); }
  [[nodiscard]] QuarticPotential potential() const { return QuarticPotential(model_.bosons); }

  /// E and Π at n+½: those that take the fields to the next step.
  [[nodiscard]] BosonMomenta<> momenta() const {
    BosonFields<> next = fields_;
    background_.fill(time() + dt_, next);
    BosonMomenta<> p(geometry());
    for_each_site(geometry(), [&](Site x) {
      p.pi[x] = 1 / dt_ * (next.phi[x] - fields_.phi[x]);
      for (const Axis j : axes) p.e[j][x] = 2 / dt_ * vec(next.u[j][x] * adjoint(fields_.u[j][x]));
    });
    return p;
  }

 protected:
  [[nodiscard]] double fermion_vacuum() const {
    if constexpr (requires { background_.fermion_vacuum(); }) return background_.fermion_vacuum();
    return detail::vacuum_higgs(model_);
  }

  void rewind() {
    step_ = 0;
    sample();
    integral_.restart(u_);
  }

  friend detail::Archivist;
  void archive(detail::Archive& file) {
    file.parameter("prescribed", 1);
    file.parameter("background_duration", background_.duration());
    if constexpr (requires { background_.parameters(); }) {
      for (const auto& [name, value] : background_.parameters()) file.parameter(name, value);
    }
    const auto n_cs = archive_state(file);
    if (!file.loading()) return;
    sample();
    integral_.restart(u_, n_cs);
  }

 private:
  void sample() {
    background_.fill(time(), fields_);
    fold_.pack(fields_.u, u_);
  }

  B background_;
  GaugeField<detail::Batch<double>> u_;
};

}  // namespace ewlat
