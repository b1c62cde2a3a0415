// Bosons that follow a prescribed path: a background, sampled at the steps n, with its Chern-Simons number.
#pragma once

#include <concepts>
#include <ewlat/bosons/action.hpp>
#include <ewlat/systems/any_bosons.hpp>
#include <ewlat/systems/resources.hpp>
#include <tuple>

namespace ewlat {

/// A background gives U and Φ as functions of the time t, in lattice units. fill() gets the fields as it last left
/// them, or U = 1 and Φ = 0, with a B = 0 to set if its model has hypercharge. A run lasts duration() unless told
/// otherwise. The fermions start in the vacuum of the background's fermion_vacuum() if it has that member. Otherwise it
/// is that of Φ₀ = v/√2, or the ground state of the first fields if their links are not within 0.01 of 1. If it has
/// parameters(), a range of (name, double), a checkpoint keeps them, and is refused by a background with others. A
/// std::tuple of three also gives the value that a checkpoint without that name stands for.
template <class B>
concept Background = std::move_constructible<B> && requires(const B& background, double t, BosonFields<>& fields) {
  { background.geometry() } -> std::convertible_to<Geometry>;
  { background.model() } -> std::convertible_to<Model>;
  { background.duration() } -> std::convertible_to<double>;
  background.fill(t, fields);
};

namespace detail::inline EWLAT_SIMD {

template <class Entry>
StoredParameter background_parameter(const Entry& entry) {
  const auto& [name, value] = entry;
  return {std::string(name), static_cast<double>(value)};
}
template <class Name, class Value, class Fallback>
StoredParameter background_parameter(const std::tuple<Name, Value, Fallback>& entry) {
  const auto& [name, value, fallback] = entry;
  return {std::string(name), static_cast<double>(value), static_cast<double>(fallback)};
}

/// Any background, as one type. Its copies share the user's object.
struct AnyBackground {
  template <class B>
  static AnyBackground of(B background) {
    static_assert(
        Background<B>,
        "this type is no ewlat::Background: it needs const geometry(), model(), duration() and fill(t, fields)");
    if constexpr (Background<B>) {
      const auto own = std::make_shared<const B>(std::move(background));
      AnyBackground any{own->geometry(), own->model(), own->duration()};
      any.fill = [own](double t, BosonFields<>& fields) {
        const bool hypercharge = fields.b.has_value();
        own->fill(t, fields);
        require(fields.b.has_value() == hypercharge, "the background has ", hypercharge ? "removed" : "added",
                " the field b: it is there if the background's model has a sin2_theta_w above 0, and only then");
      };
      if constexpr (requires { own->fermion_vacuum(); }) any.fermion_vacuum = own->fermion_vacuum();
      if constexpr (requires { own->parameters(); }) {
        for (const auto& entry : own->parameters()) any.parameters.push_back(background_parameter(entry));
      }
      return any;
    }
    refuse("no background");
  }

  Geometry box;
  Model model;
  double duration;
  std::optional<double> fermion_vacuum{};
  std::function<void(double, BosonFields<>&)> fill{};
  StoredParameters parameters{};
};

class PrescribedBosons final : public AnyBosons {
 public:
  using Fields = BosonFields<>;

  PrescribedBosons(AnyBackground background, double dt)
      : AnyBosons(background.model, dt),
        path_(std::move(background)),
        fields_(checked(), model().bosons.hypercharge()),
        integral_(path_.box) {
    rewind();
    ground_state_ = !path_.fermion_vacuum && view().largest_link() > 0.01;
  }
  [[nodiscard]] std::unique_ptr<AnyBosons> clone() const override { return std::make_unique<PrescribedBosons>(*this); }

  [[nodiscard]] const Fields& fields() const { return fields_; }
  [[nodiscard]] const Geometry& geometry() const override { return path_.box; }
  [[nodiscard]] BosonView view() const override { return fields_; }
  [[nodiscard]] BothForms<double> chern_simons() const override { return integral_.value(); }
  [[nodiscard]] BosonContent content() const override {
    return {.hypercharge = model().bosons.hypercharge(), .fermion_ground_state = ground_state_};
  }
  [[nodiscard]] Doublets fermion_vacuum() const override {
    return {HiggsMatrix<>{path_.fermion_vacuum.value_or(vacuum_higgs(model()))}};
  }
  [[nodiscard]] double natural_end() const { return model().bosons.am_h * path_.duration; }
  [[nodiscard]] QuarticPotential potential() const { return QuarticPotential(model().bosons); }
  [[nodiscard]] Action<Fields, QuarticPotential> action() const { return {model().bosons, potential()}; }

  /// E and Π at n+½: those that take the fields to the next step.
  [[nodiscard]] BosonMomenta<> momenta() const { return mean_rate({dt()}); }
  /// Their mean over n±½; but at step 0, before which there is no path, those at ½.
  [[nodiscard]] BosonMomenta<> momenta_at_step(const FermionForce* /*none*/) const {
    return step_ == 0 ? momenta() : mean_rate({dt(), -dt()});
  }

  void rewind() override {
    step_ = 0;
    jump({});
  }
  void take_step(bool /*observed*/) override {
    ++step_;
    path_.fill(time(), fields_);
    integral_.step_to(fields_.u);
    if (!std::isfinite(chern_simons().improved)) break_down(step_, "the background's links are not finite");
  }
  void preview(Index steps, const ShowBosons& show) const override {
    Fields ahead = fields_;
    for (Index n = step_ + 1; n <= step_ + steps; ++n) {
      path_.fill(time_at(n), ahead);
      show(ahead);
    }
  }

  [[nodiscard]] StoredParameters parameters() const override {
    return joined(joined({{"prescribed", 1}, {"background_duration", path_.duration}}, AnyBosons::parameters()),
                  path_.parameters);
  }

 private:
  [[nodiscard]] Geometry checked() const {
    check(model().bosons);
    check_time_step(dt());
    require_room(path_.box, content());
    return path_.box;
  }

  /// The mean of the momenta that take the fields to those of each of these times later.
  [[nodiscard]] BosonMomenta<> mean_rate(std::initializer_list<double> times) const {
    BosonMomenta<> p(path_.box, fields_.b.has_value());
    for (const double h : times) {
      const double rate = 1 / static_cast<double>(times.size()) / h;
      Fields other = fields_;
      path_.fill(time() + h, other);
      for_each_site(path_.box, [&](Site x) {
        p.pi[x] += rate * (other.phi[x] - fields_.phi[x]);
        for (const Axis j : axes) {
          p.e[j][x] += 2 * rate * vec(other.u[j][x] * adjoint(fields_.u[j][x]));
          if (p.b) (*p.b)[j][x] += rate * ((*other.b)[j][x] - (*fields_.b)[j][x]);
        }
      });
    }
    return p;
  }

  void restore(const ArchiveReader& /*file*/, BothForms<double> n_cs, bool /*needs_start*/) override { jump(n_cs); }
  void jump(BothForms<double> n_cs) {
    path_.fill(time(), fields_);
    integral_.restart(fields_.u, n_cs);
  }

  AnyBackground path_;
  bool ground_state_ = false;
  Fields fields_;
  PlainChernSimonsIntegral integral_;
};

}  // namespace detail::inline EWLAT_SIMD
}  // namespace ewlat
