// The algebra against explicit complex matrices.
#include <boost/mpl/list.hpp>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(algebra)
using namespace support;

Eigen::Matrix2cd as_matrix(const Quaternion<>& q) {
  using C = std::complex<double>;
  return (Eigen::Matrix2cd() << C(q.q0, q.q3), C(q.q2, q.q1), C(-q.q2, q.q1), C(q.q0, -q.q3)).finished();
}
Eigen::Vector2cd as_vector(const Doublet<>& d) {
  return {std::complex(d.up.re, d.up.im), std::complex(d.down.re, d.down.im)};
}

BOOST_AUTO_TEST_CASE(quaternions_are_matrices) {
  Dice dice(1);
  for (int i = 0; i < 20; ++i) {
    const auto a = dice.value<Quaternion<>>();
    const auto b = dice.value<Quaternion<>>();
    const auto d = dice.value<Doublet<>>();
    const auto e = dice.value<Doublet<>>();
    BOOST_TEST((as_matrix(a * b) - as_matrix(a) * as_matrix(b)).norm() < 1e-14);
    BOOST_TEST((as_matrix(adjoint(a)) - as_matrix(a).adjoint()).norm() == 0);
    BOOST_TEST((as_vector(a * d) - as_matrix(a) * as_vector(d)).norm() < 1e-14);
    BOOST_TEST(std::abs(dot(a, detail::outer(e, d)) - as_vector(e).dot(as_matrix(a) * as_vector(d)).real()) < 1e-14);

    const SU2Link<> u = exponential(vec(a));
    BOOST_TEST(std::abs(norm2(u) - 1) < 1e-14);
    BOOST_TEST(distance(rotate(u, vec(b)), vec(u * b * adjoint(u))) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(beta_and_gamma5_anticommute_and_make_s) {
  const auto psi = Dice(2).value<FourSpinor<>>();
  const FourSpinor<> one_way = beta(gamma5(psi));
  const FourSpinor<> other_way = gamma5(beta(psi));
  BOOST_TEST(distance(gamma5(gamma5(psi)), psi) == 0);
  BOOST_TEST(distance(one_way, FourSpinor<>{-1.0 * other_way.plus, -1.0 * other_way.minus}) == 0);
  BOOST_TEST(distance(FourSpinor<>{times_i(one_way.plus), -1.0 * times_i(one_way.minus)}, psi) == 0);
}

using Precisions = boost::mpl::list<float, double>;

BOOST_AUTO_TEST_CASE_TEMPLATE(batches_and_floats_compute_what_doubles_do, Real, Precisions) {
  using B = detail::Batch<Real>;
  const auto formula = [](const auto& a, const auto& b, const auto& s) {
    return adjoint(a) * (adjoint(b) * a * (a * adjoint(b)) * s);
  };
  Dice dice(3);
  Quaternion<B> a;
  Quaternion<B> b;
  TwoSpinor<B> s;
  std::vector<TwoSpinor<>> expected;
  const double tolerance = 200 * std::numeric_limits<Real>::epsilon();
  for (int lane = 0; lane < detail::lanes<Real>; ++lane) {
    const auto plain_a = dice.value<Quaternion<>>();
    const auto plain_b = dice.value<Quaternion<>>();
    const auto plain_s = dice.value<TwoSpinor<>>();
    detail::set_lane<Real>(a, lane, plain_a);
    detail::set_lane<Real>(b, lane, plain_b);
    detail::set_lane<Real>(s, lane, plain_s);
    expected.push_back(formula(plain_a, plain_b, plain_s));
    const Quaternion<Real> scalar = detail::convert<Real>(plain_a) * adjoint(detail::convert<Real>(plain_b));
    BOOST_TEST(distance(detail::convert<double>(scalar), plain_a * adjoint(plain_b)) < tolerance);
  }
  const TwoSpinor<B> result = formula(a, b, s);
  for (int lane = 0; lane < detail::lanes<Real>; ++lane) {
    BOOST_TEST(distance(detail::get_lane<TwoSpinor<>, Real>(result, lane), expected[lane]) < tolerance);
  }
}

BOOST_AUTO_TEST_SUITE_END()
