// The path of steepest descent from vacuum to vacuum over the true sphaleron, as a Background.
//
// The gradient flow leaves the saddle on both sides. It is kept as frames at equal distances in the metric of the
// kinetic energy, and cubics pass through them. A gauge transformation makes the first vacuum U = 1, Φ = v/√2.
#pragma once

#include <ewlat/scenarios/saddle.hpp>

namespace ewlat::detail {

/// The gauge transformation that takes U = 1, B = 0 and Φ = v/√2 to the vacuum that some fields are close to.
class NearestVacuum {
 public:
  explicit NearestVacuum(BosonFields<> f);
  /// Applies a power of it.
  void transform(BosonFields<>& f, double times) const;

 private:
  HiggsField<> direction_;
  std::optional<Lattice<double>> alpha_;  ///< that takes B away
};

}  // namespace ewlat::detail

namespace ewlat::inline EWLAT_SIMD {

class SaddlePath {
 public:
  /// The path takes its transitions and their duration from `timing`, which must have no radius. It starts and ends
  /// each transition at rest. progress(fraction) is called at every step of the flow.
  SaddlePath(const SphaleronSaddle& saddle, FermionCouplings fermions, const SphaleronPath& timing = {},
             const std::function<void(double)>& progress = {});

  /// About the memory that one takes, in bytes.
  static double bytes(const Geometry& box, const BosonCouplings& couplings = {}) {
    return usual_frames * (couplings.hypercharge() ? 19 : 16) * sizeof(double) * static_cast<double>(box.volume());
  }

  [[nodiscard]] const Geometry& geometry() const { return frames_[0].geometry(); }
  [[nodiscard]] const Model& model() const { return model_; }
  /// Of all the transitions, in lattice units. After it the fields stay as they are.
  [[nodiscard]] double duration() const { return count() * timing_.duration / model_.bosons.am_h; }
  [[nodiscard]] std::array<std::pair<const char*, double>, 1> parameters() const {
    return {{{"saddle_transitions", static_cast<double>(timing_.transitions)}}};
  }

  void fill(double t, BosonFields<>& fields) const;

 private:
  static constexpr double usual_frames = 48;
  static constexpr std::size_t most_frames = 40;  ///< on each side

  [[nodiscard]] double count() const { return static_cast<double>(std::abs(timing_.transitions)); }
  /// Adds the frames on one side of the saddle, down to the vacuum.
  void descend(const SphaleronSaddle& saddle, double side, const std::function<void(double)>& progress);

  Model model_;
  SphaleronPath timing_;
  std::vector<BosonFields<>> frames_;
  std::optional<detail::NearestVacuum> last_vacuum_;
};

}  // namespace ewlat::inline EWLAT_SIMD

#if EWLAT_DEFINITIONS

namespace ewlat {
namespace detail {

EWLAT_INLINE NearestVacuum::NearestVacuum(BosonFields<> f) : direction_(f.geometry()) {
  if (f.b) gauge_transform(f, 1, alpha_.emplace(to_coulomb_gauge(*f.b)));
  direction_ = std::move(f.phi);
}

EWLAT_INLINE void NearestVacuum::transform(BosonFields<>& f, double times) const {
  gauge_transform(f, make_lattice(f.geometry(), [&](Site x) { return power(direction_[x], times); }));
  if (alpha_) gauge_transform(f, -times, *alpha_);
}

}  // namespace detail

inline namespace EWLAT_SIMD {

EWLAT_INLINE SaddlePath::SaddlePath(const SphaleronSaddle& saddle, FermionCouplings fermions,
                                    const SphaleronPath& timing, const std::function<void(double)>& progress)
    : model_{saddle.couplings, std::move(fermions)}, timing_(timing) {
  detail::require(!timing.radius, "the true sphaleron has its own size: give its path no radius");
  sphaleron_radius(saddle.fields.geometry(), timing);
  detail::require_memory("the path over the saddle", bytes(saddle.fields.geometry(), saddle.couplings));
  const double forward = timing.transitions < 0 ? -1 : 1;
  descend(saddle, -forward, progress);
  std::ranges::reverse(frames_);
  frames_.push_back(saddle.fields);
  descend(saddle, forward, progress);
  const detail::NearestVacuum first(frames_[0]);
  for (BosonFields<>& frame : frames_) first.transform(frame, -1);
  last_vacuum_.emplace(frames_.back());
}

EWLAT_INLINE void SaddlePath::descend(const SphaleronSaddle& saddle, double side,
                                      const std::function<void(double)>& progress) {
  // Each side is about 2√E/m_W long.
  const double spacing = 0.07 * std::sqrt(saddle.energy * saddle.energy_unit()) / saddle.am_w();
  GradientFlow flow(detail::displaced(saddle.fields, saddle.mode, side * spacing), model_.bosons);
  // Near the vacuum the flow slows down, and what is left of the way is at most √(2E)/m.
  const double mass = std::min(saddle.am_w(), model_.bosons.am_h);
  const auto arrived = [&] { return 2 * flow.energy() < std::pow(mass * spacing, 2); };
  for (std::size_t count = 1; !arrived(); ++count) {
    frames_.push_back(flow.fields());
    for (double left = spacing; left > 1e-9 * spacing && !arrived();) {
      if (progress) progress(std::min(0.99, static_cast<double>(frames_.size()) / usual_frames));
      const double speed = std::sqrt(flow.descent());
      left -= speed * flow.step(left / speed);
      if (count > most_frames || flow.tau() * mass * mass > 100)
        throw NoSaddle("the flow from the saddle reaches no vacuum");
    }
  }
  BosonFields<> vacuum(saddle.fields.geometry(), model_.bosons.hypercharge());
  vacuum.phi = HiggsField<>(vacuum.geometry(), {detail::vacuum_higgs(model_)});
  detail::NearestVacuum(flow.fields()).transform(vacuum, 1);
  frames_.push_back(std::move(vacuum));
}

EWLAT_INLINE void SaddlePath::fill(double t, BosonFields<>& fields) const {
  detail::require(fields.geometry() == geometry(), "the fields are not on the sphaleron's sites = ", geometry().name());
  fields = detail::fitted_to(model_.bosons, std::move(fields));
  const double tau = std::clamp(t * model_.bosons.am_h / timing_.duration, 0.0, count());
  const double done = std::floor(tau);
  const Index last = std::ssize(frames_) - 1;
  const double place = static_cast<double>(last) * detail::sphaleron_angle(tau - done) / std::numbers::pi;
  const double s = place - std::floor(place);
  // The cubic through the two nearest frames, with the slopes that their neighbours give.
  const std::array weights{s * (s * (2 - s) - 1) / 2, (s * s * (3 * s - 5) + 2) / 2, s * (s * (4 - 3 * s) + 1) / 2,
                           s * s * (s - 1) / 2};
  const auto blend = [&](const auto& part) {
    decltype(part(frames_[0])) sum{};
    for (Index i = 0; i < 4; ++i)
      sum += weights[i] * part(frames_[std::clamp<Index>(static_cast<Index>(place) - 1 + i, 0, last)]);
    return sum;
  };
  for_each_site(geometry(), [&](Site x) {
    fields.phi[x] = blend([&](const BosonFields<>& frame) { return frame.phi[x]; });
    for (const Axis j : axes) {
      fields.u[j][x] = detail::normalised(blend([&](const BosonFields<>& frame) { return frame.u[j][x]; }));
      if (fields.b) (*fields.b)[j][x] = blend([&](const BosonFields<>& frame) { return (*frame.b)[j][x]; });
    }
  });
  // Each transition starts in the vacuum in which the last one ended.
  if (done > 0) last_vacuum_->transform(fields, done);
}

}  // namespace EWLAT_SIMD
}  // namespace ewlat

#endif
