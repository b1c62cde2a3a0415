#include "support.hpp"

BOOST_AUTO_TEST_SUITE(flavour)
using namespace support;

double jarlskog(const ComplexMatrix& v) { return (v(0, 1) * v(1, 2) * std::conj(v(0, 2) * v(1, 1))).imag(); }

BOOST_AUTO_TEST_CASE(masses_and_mixing_come_back_out) {
  const FlavourSpectrum spectrum = standard_model_spectrum();
  const Yukawa yukawa = yukawa_from(spectrum);
  // The left singular vectors of a block, lightest first, once its singular values are found to be the masses.
  const auto basis = [](const ComplexMatrix& block, const std::vector<double>& masses) {
    const Svd svd(block, Eigen::ComputeFullU);
    for (int f = 0; f < 3; ++f)
      BOOST_TEST(std::abs(higgs_vev_gev * svd.singularValues()[2 - f] - masses[f]) < 1e-13 * masses[2]);
    return ComplexMatrix(svd.matrixU().rowwise().reverse());
  };
  const ComplexMatrix ckm = basis(yukawa.right().topLeftCorner(3, 3), spectrum.up)
                                .adjoint()
                                .lazyProduct(basis(yukawa.right().bottomRightCorner(3, 3), spectrum.down));
  const ComplexMatrix pmns = basis(yukawa.left().topLeftCorner(3, 3), spectrum.electron)
                                 .adjoint()
                                 .lazyProduct(basis(yukawa.left().bottomRightCorner(3, 3), spectrum.neutrino));
  BOOST_TEST((ckm.cwiseAbs() - mixing_matrix(spectrum.ckm).cwiseAbs()).norm() < 1e-10);
  BOOST_TEST((pmns.cwiseAbs() - mixing_matrix(spectrum.pmns).cwiseAbs()).norm() < 1e-10);
  BOOST_TEST(std::abs(std::abs(ckm(0, 1)) - 0.2250) < 1e-4);
  BOOST_TEST(std::abs(jarlskog(ckm) - 3.12e-5) < 0.01e-5);  // the Particle Data Group's value
  BOOST_TEST(std::abs(jarlskog(pmns)) < 1e-14);
}

BOOST_AUTO_TEST_CASE(the_papers_family_and_the_hatted_couplings_find_their_places) {
  const auto one = [](std::complex<double> z) { return ComplexMatrix(ComplexMatrix::Constant(1, 1, z)); };
  const Yukawa paper = yukawa_from(FlavourMatrices{one(0.3), one(0.3), one(0.3), one(-0.3)});
  BOOST_TEST((paper.left_equals_right() && paper.right() == Yukawa(0.3).right()));

  // Turning Φ into (φ, −φ̃) exchanges each coupling with its hatted partner, and must act on Y_R and Y_L alike.
  const std::complex<double> z(0.1, 0.2);
  const Yukawa plain = yukawa_from(FlavourMatrices{one(z), one(2.0 * z), one(3.0 * z), one(4.0 * z)});
  const Yukawa hatted = yukawa_from(FlavourMatrices{
      .up_hat = one(z), .down_hat = one(-2.0 * z), .electron_hat = one(-3.0 * z), .neutrino_hat = one(4.0 * z)});
  const Eigen::Matrix2cd turn = (Eigen::Matrix2cd() << 0, -1, 1, 0).finished();
  BOOST_TEST((turn.lazyProduct(plain.right()) - hatted.right()).norm() == 0);
  BOOST_TEST((turn.lazyProduct(plain.left()) - hatted.left()).norm() == 0);
  BOOST_TEST(plain.left()(0, 0) == std::conj(3.0 * z));
}

std::vector<double> anomaly_of(const Yukawa& yukawa) {
  const auto sphaleron = short_sphaleron(Geometry{4}, {.fermions = {1, yukawa}});
  return table_of(DrivenSystem{sphaleron, Exact{}, StaggeredTime{0.1}, in_double()},
                  {.until = 2.5, .measure_every = 10})
      .at("N_f");
}

BOOST_AUTO_TEST_CASE(copies_of_a_family_multiply_the_fermion_number) {
  for (const double y : {0.0, 0.3}) {
    const auto one = anomaly_of(Yukawa(y));
    BOOST_TEST(largest(one) > 0.05);
    BOOST_TEST(gap(anomaly_of(Yukawa(y, 3)), one, 3) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(the_basis_of_the_families_does_not_matter) {
  // Unmixed families are stored apart and rotated ones together, so this compares the two.
  const ComplexMatrix masses = Eigen::Vector3cd(0.1, 0.0, 0.5).asDiagonal();
  const ComplexMatrix rotated = mixing_matrix({0.3, 0.5, 0.7, 1}).lazyProduct(masses);
  const auto family = [](const ComplexMatrix& g) {
    return yukawa_from(FlavourMatrices{g, g, g.conjugate(), -g.conjugate()});
  };
  BOOST_TEST(detail::sectors_of({{}, family(masses)}).size() == 3);
  BOOST_TEST(detail::sectors_of({{}, family(rotated)}).size() == 1);
  BOOST_TEST(gap(anomaly_of(family(rotated)), anomaly_of(family(masses))) < 1e-11);
}

/// How far the CP image of a start is from giving the opposite N_cs and N_f.
std::pair<double, double> cp_violation(const Yukawa& yukawa, double dt) {
  const auto run = [&](const HiggsStart& start) {
    return table_of(CoupledSystem{{.fermions = {1, yukawa}}, start, Exact{}, Leapfrog{dt}, in_double()},
                    {.until = 1.68, .measure_every = std::lround(0.5 / dt)});
  };
  const Table plain = run(reference_start({3, 4, 3}));
  const Table mirrored = run(image_of(reference_start({3, 4, 3}), MirrorImage::cp));
  return {gap(plain.at("N_cs"), mirrored.at("N_cs"), -1) / largest(plain.at("N_cs")),
          gap(plain.at("N_f"), mirrored.at("N_f"), -1) / largest(plain.at("N_f"))};
}

BOOST_AUTO_TEST_CASE(only_complex_couplings_violate_cp, *boost::unit_test::label("slow")) {
  const auto coarse = cp_violation(Dice(1).yukawa(2, true), 0.05);
  const auto fine = cp_violation(Dice(1).yukawa(2, true), 0.025);
  const auto complex = cp_violation(Dice(1).yukawa(2), 0.025);
  BOOST_TEST_MESSAGE("real: " << coarse.first << ' ' << coarse.second << ", then " << fine.first << ' ' << fine.second
                              << "; complex: " << complex.first << ' ' << complex.second);
  BOOST_TEST(std::max(fine.first, fine.second) < 1e-6);
  BOOST_TEST(fine.first < coarse.first / 3.5 + 1e-10);
  BOOST_TEST(fine.second < coarse.second / 3.5 + 1e-10);
  BOOST_TEST(std::min(complex.first, complex.second) > 1000 * std::max(fine.first, fine.second));
}

BOOST_AUTO_TEST_CASE(the_wilson_term_feels_a_phase_that_the_continuum_does_not) {
  // u_R → i u_R is a change of basis. Only the Wilson term, which ties u_R to e_R, can tell.
  const auto effect = [](double r) {
    const auto n_f = [&](double phase) {
      const Model model{.fermions = {r, Yukawa(0.5).rephased({phase, 0}, {0, 0})}};
      return table_of(
          CoupledSystem{without_counterterm(model), reference_start({2, 4, 3}), Exact{}, Leapfrog{}, in_double()},
          {.until = 1, .measure_every = 10});
    };
    return gap(n_f(0).at("higgs2"), n_f(pi / 2).at("higgs2"));
  };
  BOOST_TEST(effect(0) < 1e-11);
  BOOST_TEST(effect(1) > 1e-3);
}

BOOST_AUTO_TEST_CASE(rephasing_turns_the_columns_and_a_half_turn_keeps_them_real) {
  const Yukawa y = Dice(2).yukawa(1, true);
  const Yukawa turned = y.rephased({0.3, 0}, {0, pi});
  BOOST_TEST((turned.right().col(0) - std::polar(1.0, 0.3) * y.right().col(0)).norm() < 1e-16);
  BOOST_TEST((turned.right().col(1) == y.right().col(1) && turned.left().col(1) == -y.left().col(1)));
  BOOST_TEST(refuses("needs 2 phases", [&] { return y.rephased({0}, {0}); }));
}

BOOST_AUTO_TEST_SUITE_END()
