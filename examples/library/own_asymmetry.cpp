// A baryon asymmetry in the continuum, from a CP-odd angle of one's own, which levels off as the Higgs field grows.
#include <ewlat/bosons.hpp>
#include <iostream>
#include <numeric>

using namespace ewlat;

/// θ = θ₀ρ/(ρ + ρ₀).
struct SaturatingAngle {
  double theta_0;
  double rho_0;

  template <Scalar Real>
  [[nodiscard]] Real theta(const Scalars<1, 0, Real>& here) const {
    const Real rho = norm2(here.doublet[0]);
    return theta_0 * rho / (rho + rho_0);
  }
  template <Scalar Real>
  [[nodiscard]] Scalars<1, 0, Real> gradient(const Scalars<1, 0, Real>& here) const {
    const Real sum = norm2(here.doublet[0]) + rho_0;
    return {{2 * theta_0 * rho_0 / (sum * sum) * here.doublet[0]}};
  }
};

int main() {
  const std::vector<Spacing> lattices = spacings_in({Geometry{21}, 1}, {1, 0.75});
  const auto runner_on = [](const Spacing& lattice) -> QuenchRunner {
    const Model model{.bosons = {.am_h = lattice.am_h}};
    const HiggsQuench quench{model.bosons};
    const SaturatingAngle angle{.theta_0 = 400, .rho_0 = model.bosons.vacuum_rho()};
    check_force(angle, model.bosons);
    return [=](const QuenchLabel& label) {
      BosonicSystem system{model, quench.start(lattice.box, label.seed, label.image), InFloat{Leapfrog{.dt = 0.15}},
                           quench, angle};
      return tabulate(std::move(system), {.until = 18, .measure_every = 6}, Winding{}, ChernSimons{});
    };
  };
  PairPlan plan{.seeds = std::vector<std::uint64_t>(12)};
  std::iota(plan.seeds.begin(), plan.seeds.end(), 1);
  const std::vector<PairsOnLattice> made = run_pairs(plan, lattices, runner_on);

  const std::vector<double> times = made[0].pairs[0].plain.column("mH_t");
  const std::vector<ContinuumLimit> n_cs = continuum_limit(made, "N_cs");
  const std::vector<ContinuumLimit> n_w = continuum_limit(made, "N_w");
  const BosonCouplings finest{.am_h = lattices.back().am_h};
  const double eta_of_one = baryon_to_photon_ratio(1, lattices.back().box, HiggsQuench{finest}.released_energy());
  std::cout << "mH_t,N_cs,N_cs_err,eta,eta_err\n";
  for (std::size_t row = 0; row < times.size(); ++row) {
    std::cout << times[row] << ',' << n_cs[row].mean << ',' << n_cs[row].error << ',' << eta_of_one * n_w[row].mean
              << ',' << eta_of_one * n_w[row].error << '\n';
  }
  std::cerr << n_w.back().doubts << asymmetry_doubts(lattices.back().box, finest, finest.mu2());
}
