// A quench of two doublets with the general potential, whose couplings may be complex.
#pragma once

#include <ewlat/scenarios/quench.hpp>
#include <ewlat/scenarios/two_doublet_vacuum.hpp>

namespace ewlat {
namespace detail {

/// The eigenvalues of M = [[m₁₁², −m₁₂²], [−m₁₂²*, m₂₂²]], the lower one first, and unit eigenvectors that begin with a
/// real number.
struct MassBasis {
  explicit MassBasis(const TwoDoubletMassTerms& m) {
    const double mixing = std::abs(m.m12_squared);
    const double split = std::hypot((m.m11_squared - m.m22_squared) / 2, mixing);
    const double angle = std::atan2(2 * mixing, m.m22_squared - m.m11_squared) / 2;
    phase = mixing > 0 ? std::conj(m.m12_squared) / mixing : 1;
    values = {(m.m11_squared + m.m22_squared) / 2 - split, (m.m11_squared + m.m22_squared) / 2 + split};
    vectors = {{{std::cos(angle), phase * std::sin(angle)}, {std::sin(angle), -phase * std::cos(angle)}}};
  }

  /// The same eigenvectors, turned so that they are real and positive in this doublet.
  [[nodiscard]] std::complex<double> component(int vector, int doublet, int real_in) const {
    return vectors[vector][doublet] * (real_in == 0 ? 1 : (vector == 0 ? 1.0 : -1.0) * std::conj(phase));
  }

  /// |M| − M, where |M| has the absolute eigenvalues.
  [[nodiscard]] TwoDoubletMassTerms flip() const {
    TwoDoubletMassTerms sum;
    for (const int s : {0, 1}) {
      const double rise = std::abs(values[s]) - values[s];
      sum.m11_squared += rise * std::norm(vectors[s][0]);
      sum.m22_squared += rise * std::norm(vectors[s][1]);
      sum.m12_squared -= rise * vectors[s][0] * std::conj(vectors[s][1]);
    }
    return sum;
  }

  std::complex<double> phase;
  std::array<double, 2> values{};
  std::array<std::array<std::complex<double>, 2>, 2> vectors;
};

}  // namespace detail

/// V₂ + V₄ of two_doublet_polynomial.hpp, and a constant that makes it zero in the vacuum. In the quench time m_H τ_q
/// the mass matrix goes from |M| to M. Both constructors throw InvalidInput for a potential that is unbounded, or whose
/// vacuum is not the lowest or breaks charge.
class TwoDoubletQuench {
 public:
  using Fields = BosonFields<double, 2, 0>;

  /// The vacuum has the model's v, and so its m_W. The model's m_H is only a unit.
  TwoDoubletQuench(const BosonCouplings& couplings, const TwoDoubletQuartics& quartics, const TwoDoubletVacuum& vacuum,
                   double quench_time = 0)
      : couplings_(couplings),
        ramp_(couplings, quench_time),
        quartics_(quartics),
        spectrum_(detail::chosen_vacuum(quartics, vacuum, couplings.vacuum_rho())),
        masses_(detail::mass_terms_for(quartics, vacuum, couplings.vacuum_rho())),
        given_{{"tan_beta", vacuum.tan_beta}, {"xi", vacuum.xi}, {"charged_mass", vacuum.charged_mass}} {}

  /// Finds the vacuum, whose v may then differ from the model's.
  TwoDoubletQuench(const BosonCouplings& couplings, const TwoDoubletQuartics& quartics,
                   const TwoDoubletMassTerms& mass_terms, double quench_time = 0)
      : couplings_(couplings),
        ramp_(couplings, quench_time),
        quartics_(quartics),
        spectrum_(detail::lowest_vacuum(quartics, mass_terms)),
        masses_(mass_terms),
        given_{{"m11_squared", masses_.m11_squared},
               {"m22_squared", masses_.m22_squared},
               {"m12_squared", masses_.m12_squared.real()},
               {"m12_squared_imaginary", masses_.m12_squared.imag()}} {}

  [[nodiscard]] const TwoDoubletQuartics& quartics() const { return quartics_; }
  [[nodiscard]] const TwoDoubletMassTerms& mass_terms() const { return masses_; }
  [[nodiscard]] const TwoDoubletSpectrum& spectrum() const { return spectrum_; }

  /// The larger doublet is real.
  [[nodiscard]] Scalars<2, 0> vacuum() const {
    const auto& [tan_beta, xi, charged_mass] = spectrum_.vacuum;
    const auto turned = [&](double phase) {
      return doublet_times(HiggsMatrix<>{std::sqrt(spectrum_.rho)}, {std::cos(phase), std::sin(phase)});
    };
    const double first = tan_beta > 1 ? -xi : 0;
    return {{std::cos(std::atan(tan_beta)) * turned(first), std::sin(std::atan(tan_beta)) * turned(first + xi)}};
  }

  /// Couplings to one of the doublets, counted from 0, that give the masses `yukawa` × v/√2, with the v of this vacuum.
  [[nodiscard]] Yukawa coupled_to(int doublet, const Yukawa& yukawa) const {
    detail::require_within("the doublet, counted from 0,", doublet, 0, 1);
    if (yukawa.largest() == 0) return yukawa;
    const double beta = std::atan(spectrum_.vacuum.tan_beta);
    const double share = std::pow(doublet == 0 ? std::cos(beta) : std::sin(beta), 2);
    detail::require(share >= 1e-8, "yukawa_doublet = ", doublet + 1,
                    " is zero in the vacuum, and can give the fermions no mass: choose the other doublet");
    const Yukawa scaled = 1 / std::sqrt(share) * yukawa;
    return doublet == 0 ? scaled : Yukawa::of_doublets({0 * yukawa, scaled});
  }

  template <Scalar Real>
  [[nodiscard]] Real energy(const Scalars<2, 0, Real>& at, double t) const {
    const auto point = detail::invariants_of(at.doublet);
    return spectrum_.depth + detail::value_of(masses_at(t), point) + detail::value_of(quartics_, point);
  }
  template <Scalar Real>
  [[nodiscard]] Scalars<2, 0, Real> gradient(const Scalars<2, 0, Real>& at, double t) const {
    return {detail::gradient_of(masses_at(t), quartics_, at.doublet)};
  }

  /// Each eigenvector of M with an eigenvalue −μ² < 0 gets a draw like that of tachyonic_start. The CP image conjugates
  /// these draws. Were it to conjugate Φ₁ and Φ₂ while m₁₂² is complex, it would be no draw of the ensemble. The
  /// eigenvectors are real in the doublet `real_in`. By default that is the more unstable one, so that a seed gives the
  /// same run whichever doublet is called the first.
  [[nodiscard]] ScalarStart<2, 0> start(const Geometry& box, std::uint64_t seed, MirrorImage image = MirrorImage::none,
                                        std::optional<int> real_in = {}) const {
    const bool second =
        std::pair(masses_.m22_squared, quartics_.lambda_2) < std::pair(masses_.m11_squared, quartics_.lambda_1);
    detail::require_within("the doublet, counted from 0,", real_in.value_or(0), 0, 1);
    std::vector<double> unstable{mu2()};
    if (basis_.values[1] < 0) unstable.push_back(-basis_.values[1]);
    const std::vector<HiggsStart> draws = detail::draw_unstable_modes(box, unstable, seed, couplings_.hypercharge());
    ScalarStart<2, 0> start{HiggsField<>(box), HiggsField<>(box)};
    for (std::size_t s = 0; s < draws.size(); ++s) {
      const HiggsStart draw = image_of(draws[s], image);
      for (const int a : {0, 1}) {
        const std::complex<double> c = basis_.component(static_cast<int>(s), a, real_in.value_or(second ? 1 : 0));
        const Complex<> share{c.real(), c.imag()};
        for_each_site(box, [&](Site x) {
          start.phi[a][x] += doublet_times(draw.phi[0][x], share);
          start.pi[a][x] += doublet_times(draw.pi[0][x], share);
        });
      }
    }
    start.origin = {couplings_, couplings()};
    return start;
  }
  [[nodiscard]] double released_energy() const { return spectrum_.depth; }
  [[nodiscard]] double mu2() const { return -basis_.values[0]; }

  /// In the vacuum, or at the origin.
  [[nodiscard]] double largest_mass() const {
    return std::max(
        {spectrum_.neutral_masses[2], spectrum_.vacuum.charged_mass, std::sqrt(std::max(mu2(), basis_.values[1]))});
  }
  [[nodiscard]] std::vector<NamedCoupling> couplings() const {
    std::vector<NamedCoupling> all = given_;
    all.push_back(ramp_.coupling());
    const auto& [l1, l2, l3, l4, l5, l6, l7] = quartics_;
    int n = 0;
    for (const auto lambda : std::array<std::complex<double>, 7>{l1, l2, l3, l4, l5, l6, l7}) {
      const std::string name = detail::text("lambda_", ++n);
      all.insert(all.end(), {{name, lambda.real()}, {name + "_imaginary", lambda.imag()}});
    }
    return all;
  }

 private:
  [[nodiscard]] TwoDoubletMassTerms masses_at(double t) const {
    const double f = ramp_(t);
    return {masses_.m11_squared + f * flip_.m11_squared, masses_.m22_squared + f * flip_.m22_squared,
            masses_.m12_squared + f * flip_.m12_squared};
  }

  BosonCouplings couplings_;
  detail::Ramp ramp_;
  TwoDoubletQuartics quartics_;
  TwoDoubletSpectrum spectrum_;
  TwoDoubletMassTerms masses_;
  std::vector<NamedCoupling> given_;  ///< the vacuum or the mass terms. What follows from them may differ by rounding
  detail::MassBasis basis_{masses_};
  TwoDoubletMassTerms flip_ = basis_.flip();
};

}  // namespace ewlat
