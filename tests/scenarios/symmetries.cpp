// Mirror pairs cancel where a symmetry says so, and do not where none does.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(symmetries)
using namespace support;
using enum MirrorImage;

constexpr Leapfrog stepper{0.08};
constexpr Index steps = 50;

template <PotentialWithStart Q>
double n_cs_of(const Q& quench, detail::StartOf<typename Q::Fields> start, const CpOddCouplings& theta) {
  auto system = quench_of({coarse}, std::move(start), quench, theta, stepper);
  system.advance(steps);
  return system.chern_simons();
}

/// |N_cs + that of the image| over |N_cs|. `change` is applied to the image's start.
template <PotentialWithStart Q>
double left_over(const Q& quench, const CpOddCouplings& theta, MirrorImage image,
                 const std::function<void(detail::StartOf<typename Q::Fields>&)>& change = {}) {
  auto mirrored = quench.start(coarse_box(), 1, image);
  if (change) change(mirrored);
  return std::abs(1 + n_cs_of(quench, mirrored, theta) / n_cs_of(quench, quench.start(coarse_box(), 1), theta));
}

template <class T>
void negate(Lattice<T>& field) {
  for (T& value : field.values()) value = -1.0 * value;
}
void negate_second(ScalarStart<2, 0>& start) {
  negate(start.phi[1]);
  negate(start.pi[1]);
}

constexpr double rounding = 1e-10;
constexpr double visible = 1e-4;

TwoDoubletQuench complex_doublets() { return {coarse, complex_quartics, TwoDoubletMassTerms{-2, -3, {0.3, 0.2}}}; }
TwoDoubletQuench real_doublets() {
  return {coarse, {0.5, 0.4, 0.3, -0.2, 0.1, 0.03}, TwoDoubletMassTerms{-2, -3, 0.3}};
}
TwoDoubletQuench even_doublets() { return {coarse, {0.5, 0.4, 0.3, -0.2, {0.1, 0.05}}, TwoDoubletMassTerms{-2, -2.2}}; }

BOOST_AUTO_TEST_CASE(without_theta_p_is_one_for_any_potential_and_cp_for_a_real_one) {
  const HiggsQuench higgs(coarse, 2);
  const SingletQuench singlet(coarse, {0.15, 1});
  for (const MirrorImage image : {p, cp}) {
    BOOST_TEST(left_over(higgs, {}, image) < rounding);
    BOOST_TEST(left_over(singlet, {}, image) < rounding);
    BOOST_TEST(left_over(real_doublets(), {}, image) < rounding);
  }
  BOOST_TEST(left_over(complex_doublets(), {}, p) < rounding);
  BOOST_TEST(left_over(complex_doublets(), {}, cp) > visible);
  BOOST_TEST(forbidding_symmetry(complex_doublets(), {}).value_or("") == "P");
}

BOOST_AUTO_TEST_CASE(theta_in_rho_or_in_the_singlets_square_leaves_none) {
  const HiggsQuench higgs(coarse);
  const SingletQuench singlet(coarse, {0.15, 1});
  for (const MirrorImage image : {p, cp}) {
    BOOST_TEST(left_over(higgs, {.delta_cp = 1}, image) > visible);
    BOOST_TEST(left_over(singlet, {.c2 = 1}, image) > visible);
    BOOST_TEST(left_over<SingletQuench>(singlet, {.c2 = 1}, image, [](auto& s) { negate(s.singlet[0]); }) > visible);
  }
  BOOST_TEST(!forbidding_symmetry(higgs, {.delta_cp = 1}));
  BOOST_TEST(!forbidding_symmetry(singlet, {.c2 = 1}));
}

BOOST_AUTO_TEST_CASE(the_p_image_with_the_opposite_theta_has_the_opposite_n_cs) {
  const TwoDoubletQuench quench = complex_doublets();
  const double plain = n_cs_of(quench, quench.start(coarse_box(), 1), {2, 3});
  BOOST_TEST(std::abs(1 + n_cs_of(quench, quench.start(coarse_box(), 1, p), {-2, -3}) / plain) < rounding);
}

BOOST_AUTO_TEST_CASE(theta_in_im_z_leaves_cp_for_a_real_potential_and_p_for_an_even_one) {
  const CpOddCouplings theta{.delta_12 = 5};
  BOOST_TEST(left_over(real_doublets(), theta, cp) < rounding);
  BOOST_TEST(left_over(real_doublets(), theta, p) > visible);
  BOOST_TEST(left_over<TwoDoubletQuench>(even_doublets(), theta, p, negate_second) < rounding);
  BOOST_TEST(left_over(even_doublets(), theta, cp) > visible);
  for (const MirrorImage image : {p, cp}) {
    BOOST_TEST(left_over(complex_doublets(), theta, image) > visible);
    BOOST_TEST(left_over<TwoDoubletQuench>(complex_doublets(), theta, image, negate_second) > visible);
  }
  BOOST_TEST(forbidding_symmetry(real_doublets(), theta).value_or("") == "CP");
  BOOST_TEST(forbidding_symmetry(even_doublets(), theta).value_or("") == "P with Phi_2 -> -Phi_2");
  BOOST_TEST(!forbidding_symmetry(complex_doublets(), theta));
}

BOOST_AUTO_TEST_CASE(theta_in_the_singlet_leaves_p_only_with_the_other_sign_of_the_start) {
  const SingletQuench singlet(coarse, {0.15, 1});
  BOOST_TEST(left_over<SingletQuench>(singlet, {.c1 = 5}, p, [](auto& s) { negate(s.singlet[0]); }) < rounding);
  BOOST_TEST(left_over(singlet, {.c1 = 5}, p) > visible);
  BOOST_TEST(!forbidding_symmetry(singlet, {.c1 = 5}));
}

/// What is left of N_cs and of N_f in a pair with fermions, against their size in one run.
double left_with_fermions(const Yukawa& yukawa, MirrorImage image, const Ensemble& ensemble,
                          const Integrator& integrator, bool back_reaction, bool mirror_fermions = true) {
  const Model model = without_counterterm({.fermions = {.yukawa = yukawa}});
  const auto table = [&](MirrorImage which) {
    HiggsStart start = reference_start({3, 4, 3});
    start.fermion_vacuum = 0.3;
    BosonicSystem bosons{model, image_of(start, which), Leapfrog{detail::time_step(integrator)}};
    const Ensemble fermions = image_of(ensemble, mirror_fermions ? which : none);
    const Schedule schedule{.until = 0.84, .measure_every = 10};
    if (back_reaction) return table_of(CoupledSystem{std::move(bosons), fermions, integrator, in_double()}, schedule);
    return table_of(DrivenSystem{std::move(bosons), fermions, integrator, in_double()}, schedule);
  };
  const Table plain = table(none);
  const Table mirrored = table(image);
  const auto left = [&](const char* name) {
    return gap(plain.at(name), mirrored.at(name), -1) / largest(plain.at(name));
  };
  return std::max(left("N_cs"), left("N_f"));
}

BOOST_AUTO_TEST_CASE(fermions_that_act_back_leave_p_if_left_is_right_and_cp_if_they_are_real) {
  Dice dice(1);
  const ComplexMatrix shared = dice.matrix(2);
  const Yukawa parity(shared, shared);
  const Yukawa real = dice.yukawa(1, true);
  const auto exact = [](const Yukawa& y, MirrorImage image, double dt = 0.05) {
    return left_with_fermions(y, image, Exact{}, Leapfrog{dt}, true, false);
  };
  BOOST_TEST(exact(parity, p) < rounding);
  BOOST_TEST(exact(real, p) > visible);
  BOOST_TEST(exact(parity, cp) > visible);
  BOOST_TEST(exact(real, cp, 0.025) < exact(real, cp, 0.05) / 3);  // the sea is the sky's image up to order dt²

  const HiggsQuench higgs({});
  BOOST_TEST(forbidding_symmetry(higgs, {}, parity).value_or("") == "P");
  BOOST_TEST(forbidding_symmetry(higgs, {}, real).value_or("") == "CP");
  BOOST_TEST(!forbidding_symmetry(higgs, {}, dice.yukawa(1)));
  BOOST_TEST(!forbidding_symmetry(complex_doublets(), {}, real));
}

BOOST_AUTO_TEST_CASE(mirrored_noise_cancels_exactly_in_every_ensemble) {
  const Yukawa real = Dice(2).yukawa(2, true);
  for (const Ensemble& ensemble : {Ensemble{Probing{32}}, {Probing{32, 2, 1, false}}, {MaleFemale{3}}, {Exact{}}}) {
    for (const bool back_reaction : {false, true}) {
      BOOST_TEST_INFO_SCOPE("ensemble " << ensemble.index() << ", back-reaction " << back_reaction);
      BOOST_TEST(left_with_fermions(real, cp, ensemble, Leapfrog{}, back_reaction) < rounding);
      for (const MirrorImage image : {p, cp}) {
        BOOST_TEST(left_with_fermions(Yukawa(0.3), image, ensemble, Leapfrog{}, back_reaction) < rounding);
        BOOST_TEST(left_with_fermions(Yukawa(0.3), image, ensemble, StaggeredTime{}, back_reaction) < rounding);
      }
    }
  }
  BOOST_TEST(left_with_fermions(Yukawa(0.3), cp, Probing{16}, Leapfrog{}, false, false) > 0.01);
  BOOST_TEST(left_with_fermions(Dice(2).yukawa(1), cp, Probing{16}, Leapfrog{}, false) > visible);
}

BOOST_AUTO_TEST_CASE(an_image_of_the_exact_sum_is_the_same_vacuum_for_any_couplings) {
  const Model model{.fermions = {.yukawa = Dice(3).yukawa(1)}};
  const auto n_f = [&](MirrorImage image) {
    return table_of(DrivenSystem{short_sphaleron({4, 4, 4}, model), Exact{image}, Leapfrog{0.1}, in_double()},
                    {.measure_every = 20})
        .at("N_f");
  };
  const std::vector<double> plain = n_f(none);
  BOOST_TEST(largest(plain) > 0.01);
  BOOST_TEST(gap(n_f(p), plain) < 1e-12);
  BOOST_TEST(gap(n_f(cp), plain) < 1e-3 * largest(plain));
}

BOOST_AUTO_TEST_SUITE_END()
