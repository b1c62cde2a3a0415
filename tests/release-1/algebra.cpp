// Matrices and spinors, in double and in float.
#include <concepts>
#include <ewlat/ewlat.hpp>

#include "show.hpp"

namespace pinned::algebra {

using namespace ewlat;

static_assert(Scalar<double> && Scalar<float> && !Scalar<int>);
static_assert(std::same_as<Quaternion<>, Quaternion<double>>);
static_assert(std::same_as<SU2Link<>, Quaternion<>> && std::same_as<HiggsMatrix<>, Quaternion<>>);
static_assert(std::same_as<SU2Link<float>, Quaternion<float>> && std::same_as<HiggsMatrix<float>, Quaternion<float>>);
static_assert(std::same_as<SU2Algebra<>, SU2Algebra<double>> && std::same_as<Complex<>, Complex<double>>);
static_assert(std::same_as<Doublet<>, Doublet<double>> && std::same_as<TwoSpinor<>, TwoSpinor<double>>);
static_assert(std::same_as<FourSpinor<>, FourSpinor<double>>);
static_assert(std::same_as<WilsonFermion<2>, WilsonFermion<2, double>>);

template <Scalar Real>
void matrices(const std::string& name, const char* kind) {
  const auto put = [&](const std::string& label, const Quaternion<Real>& q) {
    const auto& [q0, q1, q2, q3] = q;
    print(name + label, kind, q0, q1, q2, q3);
  };
  const HiggsMatrix<Real> p{0.5, -1.25, 0.75, 2};
  const Quaternion<Real> q{.q0 = 1.5, .q1 = 0.25, .q2 = -0.5, .q3 = 0.125};
  const SU2Algebra<Real> a{0.25, -0.5, 0.375};
  const SU2Algebra<Real> b{.a1 = 1, .a2 = 0.5, .a3 = -2};
  const SU2Link<Real> u = exponential(a);
  static_assert(std::same_as<decltype(dot(p, q)), Real> && std::same_as<decltype(norm2(a)), Real>);

  put(".zero", {});
  put(".identity", SU2Link<Real>::identity());
  put(".linear", p + 2 * q - u);
  put(".product", p * adjoint(q) * u);
  put(".exponential", u);
  put(".rotate", quaternion(1, rotate(u, b)));
  put(".algebra", quaternion(Real(0.5), a + 3 * b - vec(p)));
  Quaternion<Real> sum = p;
  sum += q;
  sum -= u;
  put(".in_place", sum);
  SU2Algebra<Real> c;
  c += a;
  c -= b;
  print(name + ".algebra_in_place", kind, c.a1, c.a2, c.a3);
  print(name + ".dot", kind, dot(p, q), dot(a, b), norm2(p), norm2(b));
}

template <Scalar Real>
void spinors(const std::string& name, const char* kind) {
  const Complex<Real> z{0.5, -1.5};
  const Complex<Real> w{.re = 2, .im = 0.25};
  const Doublet<Real> d{z, w};
  const Doublet<Real> e{.up = z + 2 * w, .down = times_i(z) - w};
  const TwoSpinor<Real> s{d, e};
  TwoSpinor<Real> t{.s0 = times_i(d) + e, .s1 = 3 * d - e};
  t += times_i(s) - 2 * s + t;
  const FourSpinor<Real> psi{s, t};
  const Quaternion<Real> q{0.5, -1.25, 0.75, 2};
  const FourSpinor<Real> chi{.plus = q * t, .minus = {q * e, adjoint(q) * d}};

  const auto& [re, im] = chi.minus.s1.down;
  print(name + ".components", kind, re, im, chi.plus.s0.up.re, chi.plus.s1.down.im, t.s1.up.im);
  print(name + ".dot", kind, dot(s, t), dot(psi, chi), dot(psi, beta(chi)), dot(psi, gamma5(chi)));

  const WilsonFermion<1, Real> one{{psi}, {chi}};
  WilsonFermion<2, Real> two{.doublet = {psi, chi}, .singlet = {}};
  two.singlet[1] = gamma5(one.doublet[0]);
  print(name + ".fermions", kind, dot(one, one), dot(two, two), two.doublet.size());
}

void run() {
  matrices<double>("matrices", "double");
  matrices<float>("float_matrices", "float");
  spinors<double>("spinors", "double");
  spinors<float>("float_spinors", "float");
}

}  // namespace pinned::algebra
