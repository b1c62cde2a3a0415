// The true sphaleron: the saddle point of the static energy between two vacua.
//
// The handmade sphaleron on top of its barrier is even under parity, and the true one's unstable mode is odd. So the
// gradient flow from there runs into the saddle. It leaves again along that mode, which a tiny offset has seeded, as
// e^{|ω²|τ}. N_cs is odd too, and so shows that growth alone.
#pragma once

#include <ewlat/bosons/flow.hpp>
#include <ewlat/bosons/gauss_projection.hpp>
#include <ewlat/scenarios/sphaleron.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat {

/// The mean of the sphaleron's fields over the sites at about one distance from its centre.
struct SaddleShell {
  double radius;          ///< in 1/m_W
  double higgs;           ///< |Φ|, over its value in the vacuum
  double magnetic;        ///< the magnetic energy density of SU(2), in m_W⁴/g²
  double energy_density;  ///< all of it, likewise
};

struct SphaleronSaddle {
  BosonCouplings couplings;
  BosonFields<> fields;
  /// The unstable mode, as the momenta that move along it towards a higher N_cs, with the kinetic energy ½.
  BosonMomenta<> mode;
  double energy;  ///< in units of 8πm_W/g²
  double omega2;  ///< of that mode, in m_W². It is negative

  [[nodiscard]] double am_w() const { return couplings.am_h / couplings.mh_over_mw; }
  /// 8πm_W/g², in lattice units.
  [[nodiscard]] double energy_unit() const { return 8 * std::numbers::pi * am_w() / couplings.g2; }
  /// With v = 246.22 GeV, that unit is 4πv/g.
  [[nodiscard]] double energy_tev() const { return energy * 4 * std::numbers::pi * 0.24622 / std::sqrt(couplings.g2); }

  /// The sphaleron, pushed along its unstable mode with a kinetic energy of push² times its own. A positive push
  /// raises N_cs.
  [[nodiscard]] HiggsStart start(double push = 0) const;
  /// In shells one site thick, out to the faces of the box.
  [[nodiscard]] std::vector<SaddleShell> profile() const;
};

/// Why a saddle point on this lattice would be far from the sphaleron of the continuum, if it would.
inline std::optional<std::string> saddle_doubt(const Geometry& box, const BosonCouplings& couplings) {
  const double am_w = couplings.am_h / couplings.mh_over_mw;
  const double width = box.shortest_side() * std::min(am_w, couplings.am_h);
  const char* lighter = am_w <= couplings.am_h ? "m_W" : "m_H";
  if (width < 6)
    return detail::text("the box is only ", detail::rounded(width, 3), '/', lighter,
                        " wide, and the sphaleron needs 6 or more: use more sites, or a larger am_h");
  if (am_w > 0.51 || couplings.am_h > 1.02)
    return detail::text("the lattice is coarse: am_W = ", detail::rounded(am_w, 3),
                        " and am_H = ", detail::rounded(couplings.am_h, 3), " should be at most 0.5 and 1");
  return std::nullopt;
}

inline namespace EWLAT_SIMD {

/// Throws InvalidInput if the search cannot run, and otherwise gives its memory in bytes.
double saddle_bytes(const Geometry& box, const BosonCouplings& couplings);

/// The box should be at least 6/m_W wide, and am_W at most ½. progress(fraction) is called at every step; the fraction
/// is a guess. Throws NoSaddle.
SphaleronSaddle find_saddle(const Geometry& box, const BosonCouplings& couplings,
                            const std::function<void(double)>& progress = {});

}  // namespace EWLAT_SIMD

namespace detail {

/// The fields after a drift of this length with these momenta.
template <std::same_as<double> Real>
BosonFields<Real> displaced(BosonFields<Real> f, const BosonMomenta<Real>& p, double length) {
  for_each_site(f.geometry(), [&](Site x) { drift<Turn::exact>(f, p, length, x); });
  return f;
}

}  // namespace detail

#if EWLAT_DEFINITIONS

namespace detail::inline EWLAT_SIMD {

inline void scale(BosonMomenta<>& p, double factor) {
  const auto each = [&](const std::string& /*name*/, auto& field) {
    for (auto& value : field.values()) value = factor * value;
  };
  for_each_lattice<BosonFields<>>(each, p);
}

/// The product whose square is twice the kinetic energy.
inline double overlap(const BosonMomenta<>& a, const BosonMomenta<>& b, const BosonCouplings& couplings) {
  return sum_over_sites(a.pi.geometry(), [&](Site x) {
    double sum = 2 * dot(a.pi[x], b.pi[x]);
    for (const Axis j : axes) {
      sum += dot(a.e[j][x], b.e[j][x]) / couplings.g2;
      if (a.b) sum += (*a.b)[j][x] * (*b.b)[j][x] / couplings.g2_y();
    }
    return sum;
  });
}

class SaddleSearch {
 public:
  SaddleSearch(const Geometry& box, const BosonCouplings& couplings, std::function<void(double)> progress)
      : saddle_{couplings, handmade_top(box, couplings), BosonMomenta<>(box), 0, 0},
        flow_(saddle_.fields, couplings),
        progress_(std::move(progress)) {}

  SphaleronSaddle run() && {
    flow_to_least_force();
    saddle_.fields = flow_.fields();
    // A small box has a saddle point of its own, whose Higgs field is nowhere near the vacuum.
    if (largest_norm(saddle_.fields.phi) < 0.9 * vacuum_higgs({saddle_.couplings}))
      give_up("the field fills the whole box");
    saddle_.energy = flow_.energy() / saddle_.energy_unit();
    const BosonMomenta<> force = flow_.forces();
    follow_unstable_mode();
    // What is left of the force along the mode says how far the field had slid. It goes back to the top.
    const double slid = overlap(force, saddle_.mode, saddle_.couplings) / (-saddle_.omega2 * mass2());
    saddle_.fields = displaced(std::move(saddle_.fields), saddle_.mode, -slid);
    return std::move(saddle_);
  }

 private:
  static BosonFields<> handmade_top(const Geometry& box, const BosonCouplings& couplings) {
    constexpr double offset = 1e-12;
    const double radius = std::min(4 * couplings.mh_over_mw / couplings.am_h, sphaleron_radius(box, {}));
    const HandmadeSphaleron path(box, {couplings}, {.transitions = 1, .radius = std::max(radius, 1e-3)});
    BosonFields<> f(box);
    path.fill((0.5 + offset) * path.duration(), f);
    return f;
  }

  [[nodiscard]] double mass2() const { return saddle_.am_w() * saddle_.am_w(); }
  /// About the share of the energy that a stable mode with ω = m_W would still lose under this force.
  [[nodiscard]] double unrest() const { return flow_.descent() / (2 * mass2() * flow_.energy()); }

  [[noreturn]] void give_up(const std::string& what) const {
    const auto doubt = saddle_doubt(saddle_.fields.geometry(), saddle_.couplings);
    throw NoSaddle(text("the flow found no saddle point: ", what, ". ",
                        doubt ? "It seems that " + *doubt : "Try a finer lattice or a larger box"));
  }

  /// Gives the growth rate of dN_cs/dτ.
  double step() {
    const double n_cs = flow_.chern_simons();
    const double h = flow_.step();
    const double before = std::exchange(rate_, (flow_.chern_simons() - n_cs) / h);
    if (progress_) progress_(std::min(0.99, flow_.tau() * mass2() / 10));
    if (flow_.energy() < 0.75 * saddle_.energy_unit()) give_up("the field fell to the vacuum");
    if (flow_.tau() * mass2() > 60) give_up("the field came to rest in a state that does not decay");
    return (rate_ / before - 1) / h;
  }

  void flow_to_least_force() {
    for (double before = HUGE_VAL; !(unrest() > before && before < 1e-4); step()) before = unrest();
  }

  void follow_unstable_mode() {
    const double least = flow_.descent();
    double growth = 0;
    for (int steps = 0; steps < 3 || (flow_.descent() < 1e3 * least && std::abs(flow_.chern_simons()) < 0.01); ++steps)
      growth = step();
    if (!(growth > 0 && std::abs(flow_.chern_simons()) > 1e-9 && flow_.descent() > 10 * least))
      give_up("the field shrank, or decayed without a change of N_cs");
    saddle_.omega2 = -growth / mass2();
    saddle_.mode = flow_.forces();
    scale(saddle_.mode, std::copysign(1 / std::sqrt(flow_.descent()), rate_));
  }

  SphaleronSaddle saddle_;
  GradientFlow<BosonFields<>> flow_;
  std::function<void(double)> progress_;
  double rate_ = 0;  ///< dN_cs/dτ
};

}  // namespace detail::inline EWLAT_SIMD

inline namespace EWLAT_SIMD {

EWLAT_INLINE double saddle_bytes(const Geometry& box, const BosonCouplings& couplings) {
  detail::check(couplings);
  sphaleron_radius(box, {});
  return detail::boson_bytes(box, {.start_has_links = true, .hypercharge = couplings.hypercharge()}, {.spectra = true});
}

EWLAT_INLINE SphaleronSaddle find_saddle(const Geometry& box, const BosonCouplings& couplings,
                                         const std::function<void(double)>& progress) {
  detail::require_memory("the search for a saddle on sites = " + box.name(), saddle_bytes(box, couplings));
  return detail::SaddleSearch(box, couplings, progress).run();
}

}  // namespace EWLAT_SIMD

EWLAT_INLINE HiggsStart SphaleronSaddle::start(double push) const {
  detail::require_within("push", push, -1.0, 1.0);
  BosonMomenta<> momenta = mode;
  detail::scale(momenta, push * std::sqrt(2 * energy * energy_unit()));
  ScalarStart pushed(fields, momenta);
  pushed.origin = {couplings};
  project_onto_gauss_law(pushed, couplings);
  return pushed;
}

EWLAT_INLINE std::vector<SaddleShell> SphaleronSaddle::profile() const {
  const Geometry& box = fields.geometry();
  const detail::Action<BosonFields<>, QuarticPotential> action(couplings, QuarticPotential(couplings));
  const detail::YangMillsTerm magnetic{couplings.g2};
  const double unit = std::pow(am_w(), 4) / couplings.g2;
  std::vector<SaddleShell> shells(box.shortest_side() / 2, SaddleShell{});
  std::vector<double> counts(shells.size());
  for (Index i = 0; i < box.volume(); ++i) {
    const Site x = box.site(i);
    const auto place = [&](Axis j) { return x[j] - (std::floor(box[j] / 2.0) - 0.5); };
    const double radius = std::hypot(place(axis_x), place(axis_y), place(axis_z));
    const auto shell = static_cast<std::size_t>(radius);
    if (shell >= shells.size()) continue;
    SaddleShell& sum = shells[shell];
    sum = {sum.radius + radius * am_w(), sum.higgs + std::sqrt(norm2(fields.phi[x]) / couplings.vacuum_rho()),
           sum.magnetic + magnetic.energy(fields, x, 0) / unit,
           sum.energy_density + action.energy(fields, x, 0) / unit};
    ++counts[shell];
  }
  for (std::size_t i = 0; i < shells.size(); ++i) {
    for (double* sum : {&shells[i].radius, &shells[i].higgs, &shells[i].magnetic, &shells[i].energy_density})
      *sum /= counts[i];
  }
  return shells;
}

#endif

}  // namespace ewlat
