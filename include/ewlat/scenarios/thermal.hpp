// Classical bosons in equilibrium: a draw from exp(−H/T) on Gauss's law, up to order dt².
//
// Each round draws the momenta, projects them onto Gauss's law, and evolves for a random time. The projection is
// orthogonal, so the momenta stay Gaussian, with 5T of kinetic energy a site for the links and one doublet, and 6T with
// hypercharge.
#pragma once

#include <ewlat/bosons/action.hpp>
#include <ewlat/bosons/cp_odd_motion.hpp>
#include <ewlat/bosons/gauss_projection.hpp>
#include <ewlat/bosons/packed_bosons.hpp>
#include <ewlat/core/random.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/systems/resources.hpp>
#include <numeric>

namespace ewlat {

struct HeatBath {
  double temperature;  ///< in lattice units. The lattice coupling is β_L = 4/g²T
  std::uint64_t seed = 1;
  double dt = Leapfrog{}.dt;  ///< of the Leapfrog. The state is stationary in a run with the same
  /// Called at every step with the fraction done, which is a guess.
  std::function<void(double)> progress{};
};

/// Throws InvalidInput for a bath in which the leapfrog would break down.
inline void check_heat_bath(const HeatBath& bath, const BosonCouplings& couplings) {
  using namespace detail;
  require_within("temperature", bath.temperature, 1e-12, 1e12);
  // A link needs |dt E/2| < 1, and the quartic term must not make the scalars too fast.
  const double limit = std::min(0.25 / std::sqrt(couplings.g2 * bath.temperature),
                                0.3 / std::pow(couplings.lambda() * bath.temperature, 0.25));
  require(bath.dt < limit, "dt = ", bath.dt, " is unstable: at a temperature of ", bath.temperature,
          " in lattice units the bosons need dt < ", rounded(limit));
}

namespace detail {

inline Matching matching_for(const Model& model, const HeatBath& bath) {
  if (!model.thermal_masses) return {model.theta_zero};
  // Σ m² = ‖Σ_a Φ_a Y_a‖², for Y_R and for Y_L, where Φ_a†Φ_b stands for Re z − iσ₃ Im z.
  const Yukawa& y = model.fermions.yukawa;
  const auto trace = [&](int a, int b, double of_down) {
    std::complex<double> sum;
    for (Index i = 0; i < y.right().size(); ++i) {
      sum += (i % y.right().rows() < y.families() ? 1 : of_down) *
             (std::conj(y.right(a)(i)) * y.right(b)(i) + std::conj(y.left(a)(i)) * y.left(b)(i));
    }
    return sum;
  };
  std::vector<double> masses;
  for (int b = 0; y.largest() > 0 && b < y.doublets(); ++b) {
    masses.push_back(trace(b, b, 1).real());
    for (int a = 0; a < b; ++a) masses.insert(masses.end(), {2 * trace(a, b, 1).real(), 2 * trace(a, b, -1).imag()});
  }
  return {model.theta_zero, bath.temperature, masses, bath.dt};
}

/// Whether the means of the last two quarters of a series differ by less than the scatter within the last.
inline bool has_settled(std::span<const double> series) {
  const std::size_t count = series.size() / 4;
  if (count < 8) return false;
  const auto mean = [](std::span<const double> part) {
    return std::accumulate(part.begin(), part.end(), 0.0) / static_cast<double>(part.size());
  };
  const double now = mean(series.last(count));
  double variance = 0;
  for (const double value : series.last(count)) variance += std::pow(value - now, 2) / static_cast<double>(count);
  return std::pow(now - mean(series.last(2 * count).first(count)), 2) <= variance;
}

/// E has the variance g²T, Ḃ g′²T, each component of a Π T/2, and each dS/dt T. The doublets draw in this order.
template <int D, int S>
void draw_momenta(BosonMomenta<double, D, S>& p, std::span<const int> order, const HeatBath& bath,
                  const BosonCouplings& couplings, Index round) {
  const RandomStream random(bath.seed, Stream::thermal);
  Index label = 0;
  const auto draw = [&]<class T>(Lattice<T>& field, double mass) {
    for_each_site(field.geometry(), [&](Site x) {
      for (std::size_t c = 0; c < count_of<double, T>; ++c)
        set_number(field[x], c, std::sqrt(mass * bath.temperature) * random.normal(round, x.index(), label + c));
    });
    label += count_of<double, T>;
  };
  for (const Axis j : axes) draw(p.e[j], couplings.g2);
  for (const int a : order) draw(p.doublet(a), 0.5);
  for (Lattice<double>& singlet : p.singlet) draw(singlet, 1);
  if (!p.b) return;
  for (const Axis j : axes) draw((*p.b)[j], couplings.g2_y());
}

/// The doublets from the largest to the smallest: an order that does not depend on their labels.
template <int D, int S>
std::array<int, D> by_size(const BosonFields<double, D, S>& f) {
  std::array<int, D> order{};
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int a) { return mean_rho(f.doublet(a)); });
  return order;
}

/// The rounds, until the energy and the mean ρ have settled. It leaves new momenta, which are not yet projected.
template <int D, int S>
void thermalise(MovingBosons<BosonFields<double, D, S>>& bosons, const HeatBath& bath, const BosonCouplings& couplings,
                BosonFields<double, D, S>& f, BosonMomenta<double, D, S>& p) {
  constexpr Index most_rounds = 4000;
  const RandomStream random(bath.seed, Stream::thermal);
  std::vector<double> energies;
  std::vector<double> rhos;
  const std::array<int, D> order = by_size(f);
  for (Index round = 0;; ++round) {
    draw_momenta(p, order, bath, couplings, round);
    if (has_settled(energies) && has_settled(rhos)) return;
    project_gauss(p, f, nullptr, couplings);
    bosons.pack(f);
    bosons.pack(p);
    bosons.kick({0, bath.dt / 2});
    const Index steps = std::llround(std::ceil((1 + 4 * random.uniform(round, -1)) / bath.dt));
    for (Index n = 0; n < steps; ++n) {
      if (bath.progress) bath.progress(static_cast<double>(round) / std::max(33.0, static_cast<double>(round + 3)));
      bosons.drift({Turn::leapfrog, bath.dt}, Kick{0, bath.dt});
    }
    bosons.unpack(f);
    energies.push_back(bosons.static_energy(0));
    rhos.push_back(0);
    for (const int a : order) rhos.back() += mean_rho(f.doublet(a));
    if (!std::isfinite(energies.back())) throw Breakdown("the thermal start broke down: try a smaller dt");
    if (round == most_rounds) throw Breakdown(text("the thermal start has not settled in ", round, " rounds"));
  }
}

}  // namespace detail

/// U = 1, and the scalars in the vacuum() of a potential. If it declares none, the first doublet is at v/√2.
template <FieldContent Fields, detail::PotentialFor<Fields> V>
Fields uniform_vacuum(const Geometry& box, const BosonCouplings& couplings, const V& potential) {
  detail::check(couplings);
  return detail::uniform_fields(box, detail::vacuum_of<Fields>(potential, couplings), couplings.hypercharge());
}

inline namespace EWLAT_SIMD {

/// Warms these fields under a potential and any further terms, as they are at time 0. The fields choose the phase where
/// there are two, so begin with the uniform_vacuum(). The scalars get their true thermal masses, with those from the
/// model's Yukawa couplings, and keep them in any system that begins with this start: see bosons/thermal_term.hpp.
template <FieldContent Fields, detail::PotentialFor<Fields> V, detail::FurtherTerm<Fields>... Terms>
detail::StartOf<Fields> thermal_start(Fields fields, const Model& model, const HeatBath& bath, V potential,
                                      Terms... terms) {
  detail::Action<Fields, V, Terms...> action(model.bosons, std::move(potential), std::move(terms)...);
  BosonContent content = action.content();
  content.cp_odd = false;  // the bath does without θ
  detail::Scheme(Leapfrog{bath.dt}).check(model.bosons, content);
  check_heat_bath(bath, model.bosons);
  action.match(detail::matching_for(model, bath));
  detail::require_room(fields.geometry(), content);
  fields = detail::fitted_to(model.bosons, std::move(fields));
  detail::MomentaOf<Fields> momenta(fields.geometry(), content.hypercharge);
  detail::check(ScalarStart(fields, momenta));
  action.check_hypercharge(fields.geometry(), 0);
  detail::PackedBosons<Fields, detail::Action<Fields, V, Terms...>, double> bosons(fields.geometry(), action);
  bosons.drop_theta();
  detail::thermalise(bosons, bath, model.bosons, fields, momenta);
  detail::add_cp_odd_shift<Fields>(momenta.e, 1, fields, action, model.bosons.g2);
  detail::project_gauss(momenta, fields, nullptr, model.bosons);
  ScalarStart start(fields, momenta);
  start.origin = {model.bosons, action.couplings(), bath.dt};
  start.origin.matching = action.matching();
  return start;
}

/// The Higgs field alone with the QuarticPotential, from its vacuum.
template <std::same_as<HeatBath> Bath = HeatBath>
HiggsStart thermal_start(const Geometry& box, const Model& model, const Bath& bath) {
  const QuarticPotential potential(model.bosons);
  return thermal_start(uniform_vacuum<BosonFields<>>(box, model.bosons, potential), model, bath, potential);
}

}  // namespace EWLAT_SIMD
}  // namespace ewlat
