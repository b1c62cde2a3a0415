// The tables of tests/data, on which two independent programs agree.
#include <fstream>

#include "theories.hpp"

BOOST_AUTO_TEST_SUITE(reference_tables)
using namespace support;

template <System S>
void matches(const std::string& name, S system, const Schedule& schedule, auto... more) {
  const Table ours = table_of(std::move(system), schedule, more...);
  const Table expected = read_table(std::ifstream(data_folder / (name + ".csv")));
  BOOST_TEST(expected.size() == 7 + sizeof...(more));
  for (const auto& [column, values] : expected) {
    BOOST_TEST_INFO(column);
    BOOST_TEST(gap(ours.at(column), values) < 1e-8);
  }
}

Schedule coupled_schedule() { return {.until = 2.1, .measure_every = 20}; }

void matches_coupled(const std::string& name, const Model& model, const Geometry& box) {
  matches(name, CoupledSystem{model, reference_start(box), Exact{}, Leapfrog{}, in_double()}, coupled_schedule());
}

BOOST_AUTO_TEST_CASE(sphaleron_massless, *boost::unit_test::label("slow")) {
  const HandmadeSphaleron sphaleron{Geometry{8}, one_family_model(), {.transitions = 1, .duration = 6.72}};
  matches("sphaleron_massless", DrivenSystem{sphaleron, Exact{}, Leapfrog{0.1}, in_double()}, {.measure_every = 32});
}

BOOST_AUTO_TEST_CASE(sphaleron_yukawa, *boost::unit_test::label("slow")) {
  const Model model = one_family_model({.wilson_r = 0.5, .yukawa = 0.25});
  const HandmadeSphaleron sphaleron{Geometry{6}, model, {.transitions = -1, .duration = 4.2}};
  matches("sphaleron_yukawa", DrivenSystem{sphaleron, Exact{}, Leapfrog{0.1}, in_double()}, {.measure_every = 20});
}

BOOST_AUTO_TEST_CASE(coupled_bosons) {
  matches("coupled_bosons", BosonicSystem{Model{}, reference_start(), Leapfrog{}}, coupled_schedule());
}

BOOST_AUTO_TEST_CASE(coupled_massless) {
  matches_coupled("coupled_massless", one_family_model({.wilson_r = 0.7}), {4, 3, 5});
}

BOOST_AUTO_TEST_CASE(coupled_yukawa) {
  matches_coupled("coupled_yukawa", one_family_model({.yukawa = 0.5}), {4, 3, 5});
}

BOOST_AUTO_TEST_CASE(coupled_two_families) {
  ComplexMatrix right(4, 4);
  ComplexMatrix left(4, 4);
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      right(a, b) = std::polar(0.2 / (1 + std::abs(a - b)), a + 2.0 * b);
      left(a, b) = std::polar(0.3 / (1 + a + b), 3.0 * a - b * b);
    }
  }
  matches_coupled("coupled_two_families", {.fermions = {.yukawa = {right, left}}}, {3, 4, 3});
}

BOOST_AUTO_TEST_CASE(opposite_coupled) {
  const Model model = one_family_model({.wilson_r = 0.5, .yukawa = 0.5, .singlet_wilson = SingletWilson::opposite});
  matches_coupled("opposite_coupled", model, {4, 3, 5});
}

BOOST_AUTO_TEST_CASE(opposite_sphaleron) {
  const Model model = one_family_model({.wilson_r = 0.5, .yukawa = 1, .singlet_wilson = SingletWilson::opposite});
  matches("opposite_sphaleron", DrivenSystem{short_sphaleron({6, 4, 4}, model), Exact{}, Leapfrog{0.1}, in_double()},
          {.measure_every = 20});
}

/// λ(ρ − v²/2)² + 2μ²fρ, where f falls from 1 to 0 in the time m_H t = 1.26.
struct SlowQuench {
  template <Scalar Real>
  [[nodiscard]] static Real energy(const Scalars<1, 0, Real>& at, double t) {
    const Real excess = norm2(at.doublet[0]) - higgs.vacuum_rho();
    return higgs.lambda() * excess * excess + mass2(t) * norm2(at.doublet[0]);
  }
  template <Scalar Real>
  [[nodiscard]] static Scalars<1, 0, Real> gradient(const Scalars<1, 0, Real>& at, double t) {
    return {{2 * (2 * higgs.lambda() * (norm2(at.doublet[0]) - higgs.vacuum_rho()) + mass2(t)) * at.doublet[0]}};
  }
  static double mass2(double t) { return 2 * higgs.mu2() * std::max(0.0, 1 - higgs.am_h * t / 1.26); }
  static constexpr BosonCouplings higgs{};
};

BOOST_AUTO_TEST_CASE(scalars_ramp) {
  matches("scalars_ramp", BosonicSystem{Model{}, reference_start(), Leapfrog{}, SlowQuench{}}, coupled_schedule());
}

struct MeanSinglet {
  static constexpr std::string_view name = "singlet";
  double operator()(const System auto& system) const {
    const double sum = sum_over_sites(system.geometry(), [&](Site x) { return system.fields().singlet[0][x]; });
    return sum / static_cast<double>(system.geometry().volume());
  }
};

BOOST_AUTO_TEST_CASE(scalars_singlet) {
  matches("scalars_singlet", BosonicSystem{Model{}, singlet_start(), Leapfrog{}, Portal{}}, coupled_schedule(),
          MeanSinglet{});
}

BOOST_AUTO_TEST_SUITE_END()
