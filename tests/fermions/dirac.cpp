// The plain Dirac operator against its symmetries, its symbol and its bound.
#include "spinor_fields.hpp"

BOOST_AUTO_TEST_SUITE(dirac_operator)
using namespace support;

BOOST_AUTO_TEST_CASE(h_is_hermitian) {
  Dice dice(1);
  for (const Geometry& box : awkward_boxes()) {
    const auto f = dice.bosons(box);
    const DiracOperator h{{0.6, -0.3}, dice.yukawa(2)};
    const auto a = dice.field<WilsonFermion<2>>(box);
    const auto b = dice.field<WilsonFermion<2>>(box);
    BOOST_TEST(std::abs(overlap(a, apply_h(f, h, b)) - overlap(apply_h(f, h, a), b)) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(h_is_gauge_covariant) {
  Dice dice(2);
  const Geometry box{3, 4, 5};
  const auto f = dice.bosons(box);
  const auto g = dice.rotations(box);
  const DiracOperator h{{1.3, 1.3}, dice.yukawa(2)};
  const auto rotated = [&](SpinorField<2> psi) {
    for_each_site(box, [&](Site x) {
      for (FourSpinor<>& s : psi[x].doublet) s = {g[x] * s.plus, g[x] * s.minus};
    });
    return psi;
  };
  const auto psi = dice.field<WilsonFermion<2>>(box);
  BOOST_TEST(distance(apply_h(gauge_transformed(f, g), h, rotated(psi)), rotated(apply_h(f, h, psi))) < 1e-13);
}

BOOST_AUTO_TEST_CASE(the_symbol_is_h_on_a_plane_wave) {
  Dice dice(3);
  const Geometry box{3, 4, 5};
  const std::array k{pi / 3, -3 * pi / 4, 3 * pi / 5};
  const auto wave = [&](const Eigen::VectorXcd& w) {
    return make_lattice(box, [&](Site x) {
      const std::complex phase = std::polar(1.0, k[0] * x[axis_x] + k[1] * x[axis_y] + k[2] * x[axis_z]);
      WilsonFermion<2> psi;
      for (Index i = 0; i < w.size(); ++i) {
        numbers_of(psi)[2 * i] = (phase * w[i]).real();
        numbers_of(psi)[2 * i + 1] = (phase * w[i]).imag();
      }
      return psi;
    });
  };
  BosonFields<> calm(box);
  calm.phi = HiggsField<>(box, {0.8, 0, 0, 0});
  const Eigen::VectorXcd w = dice.matrix(32).col(0);
  for (const DiracStencil stencil : {DiracStencil::plain, DiracStencil::improved}) {
    const DiracOperator h{{0.7, -0.4, stencil}, dice.yukawa(2)};
    BOOST_TEST(distance(apply_h(calm, h, wave(w)), wave(h.symbol(k, 0.8).lazyProduct(w))) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(by_default_a_long_wave_has_the_energy_of_a_boson) {
  const auto miss = [](double k) {
    return detail::spectrum_of(DiracOperator({}, Yukawa()).symbol({0, k, 0}, 0)).values.maxCoeff() -
           2 * std::sin(k / 2);
  };
  BOOST_TEST(std::abs(miss(0.1) / miss(0.05) - 32) < 0.1);
}

BOOST_AUTO_TEST_CASE(no_eigenvalue_passes_the_bound) {
  Dice dice(4);
  const Geometry box{4, 3, 4};
  for (const WilsonCoefficients r : {WilsonCoefficients{0, 0},
                                     {0.5, -0.5},
                                     {0.8, 0.8},
                                     {1, 1},
                                     {0.2, 1.5},
                                     {0.5, -0.5, DiracStencil::plain},
                                     {0.8, 0.8, DiracStencil::plain}}) {
    for (const double roughness : {0.0, 0.7, 3.0}) {
      const DiracOperator h{r, roughness > 1 ? dice.yukawa(1) : Yukawa()};
      const auto f = dice.bosons(box, roughness);
      // Each product with h raises |hψ|/|ψ| towards the largest eigenvalue.
      auto psi = dice.field<WilsonFermion<1>>(box);
      for (int i = 0; i < 60; ++i) psi = apply_h(f, h, psi);
      const auto next = apply_h(f, h, psi);
      const double largest_seen = std::sqrt(overlap(next, next) / overlap(psi, psi));
      BOOST_TEST(largest_seen <= h.bound(detail::largest_norm(f.phi)));
      BOOST_TEST(largest_seen > 0.4 * h.bound(0));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
