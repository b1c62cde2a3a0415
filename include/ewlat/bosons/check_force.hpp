// The test of a term of the action: is its force the gradient of its energy, in numbers and in SIMD batches?
#pragma once

#include <algorithm>
#include <ewlat/bosons/cp_odd.hpp>
#include <ewlat/bosons/gauge_transform.hpp>
#include <ewlat/bosons/motion.hpp>
#include <ewlat/bosons/potential.hpp>
#include <ewlat/lattice/simd_loop.hpp>
#include <span>

namespace ewlat {
namespace detail::inline EWLAT_SIMD {

/// The components of a value that consists of doubles.
template <class T>
std::span<double> components(T& value) {
  return {reinterpret_cast<double*>(&value), count_of<double, T>};
}

/// The force of a term on every site, as the momenta that one unit of time would give.
template <FieldContent Fields, Scalar Real, class Term, class Loop>
MomentaOf<Fields, Real> forces_of(const Term& term, const FieldsOf<Fields, Real>& f, double t, const Loop& loop) {
  MomentaOf<Fields, Real> forces(f.geometry(), f.b.has_value());
  loop([&](SiteOf<Real> x) { kick(forces, term, f, t, 1.0, x); });
  return forces;
}

template <FieldContent Fields, ActionTerm<Fields> Term>
class ForceCheck {
 public:
  ForceCheck(const Term& term, Fields fields, const BosonCouplings& couplings, double t)
      : term_(term),
        f_(fitted_to(couplings, std::move(fields))),
        couplings_(couplings),
        t_(t),
        energy_(energies()),
        forces_(forces_of<Fields, double>(term, f_, t, [&](const auto& visit) { for_each_site(box(), visit); })) {}

  /// Compares each component of the force at site x with a difference quotient of the energy.
  void against_gradient(Site x) {
    const auto shift = [](double& value) { return [&value, before = value](double by) { value = before + by; }; };
    for (const Axis j : axes) {
      for (int c = 0; c < 3; ++c) {
        const auto turn = [&, before = f_.u[j][x]](double by) {
          SU2Algebra<> angle;
          components(angle)[c] = by / 2;
          f_.u[j][x] = exponential(angle) * before;
        };
        compare(text("link[", j, "], component ", c + 1), components(forces_.e[j][x])[c], couplings_.g2, turn);
      }
      if (f_.b) compare(text("b[", j, "]"), (*forces_.b)[j][x], couplings_.g2_y(), shift((*f_.b)[j][x]));
    }
    for (int a = 0; a < Fields::doublets; ++a) {
      for (int c = 0; c < 4; ++c) {
        compare(text("doublet[", a, "], component ", c), components(forces_.doublet(a)[x])[c], 0.5,
                shift(components(f_.doublet(a)[x])[c]));
      }
    }
    for (int s = 0; s < Fields::singlets; ++s)
      compare(text("singlet[", s, "]"), forces_.singlet[s][x], 1, shift(f_.singlet[s][x]));
  }

  void against_gauge_transformation() const {
    if (f_.b) require_hypercharge_kept("the term", f_, [&](const Fields& f, Site x) { return term_.energy(f, x, t_); });
  }

  /// Compares the energy and the force at every site with what the term gives on packed fields.
  void against_simd() const {
    const SimdLoop simd(box());
    FieldsOf<Fields, SimdReal> packed(simd.slab(), f_.b.has_value());
    for_each_lattice<Fields>([&](const std::string&, const auto& from, auto& to) { simd.pack(from, to); }, f_, packed);
    const auto agree = [&](const std::string& what, auto plain, const auto& in_batches) {
      auto fast = simd.unpack(in_batches);
      double size = 0;
      for (auto& value : plain.values()) {
        for (const double number : components(value)) size = std::max(size, std::abs(number));
      }
      for (Index i = 0; i < box().volume(); ++i) {
        for (std::size_t c = 0; c < components(plain.values()[i]).size(); ++c) {
          const double a = components(plain.values()[i])[c];
          const double b = components(fast.values()[i])[c];
          if (std::abs(a - b) <= 1e-9 * size + 1e-13) continue;
          throw InvalidInput(text("the term's ", what, " is ", a, " for doubles, but ", b, " for SIMD batches",
                                  std::isnan(b) ? ": it may read at most two sites from x" : ""));
        }
      }
    };
    agree("energy", energy_, simd.make([&](SimdSite x) { return SimdReal(term_.energy(packed, x, t_)); }));
    const auto fast = forces_of<Fields, SimdReal>(term_, packed, t_, [&](const auto& visit) { simd.for_each(visit); });
    for_each_lattice<Fields>(
        [&](const std::string& name, const auto& a, const auto& b) { agree("force on " + name, a, b); }, forces_, fast);
  }

 private:
  [[nodiscard]] const Geometry& box() const { return f_.geometry(); }
  [[nodiscard]] Lattice<double> energies() const {
    return make_lattice(box(), [&](Site x) -> double { return term_.energy(f_, x, t_); });
  }

  /// move(by) displaces one component of the fields. Its force must be −factor times the slope of the energy.
  template <class Move>
  void compare(const std::string& what, double force, double factor, const Move& move) {
    constexpr double step = 1e-4;
    double slope = 0;
    double size = 0;  // of the energies that changed, whose rounding limits the comparison
    for (const auto& [by, weight] : {std::pair{1, 8}, {-1, -8}, {2, -1}, {-2, 1}}) {
      move(by * step);
      const Lattice<double> moved = energies();
      slope += weight / (12 * step) * sum_over_sites(box(), [&](Site x) { return moved[x] - energy_[x]; });
      size += sum_over_sites(box(), [&](Site x) { return moved[x] != energy_[x] ? std::abs(moved[x]) : 0.0; });
    }
    move(0);
    const double expected = -factor * slope;
    require(std::abs(force - expected) <= 1e-7 * std::abs(expected) + factor * 1e-14 * size / step + 1e-13,
            "the term's force on ", what, " is ", rounded(force, 9), ", but the gradient of its energy asks for ",
            rounded(expected, 9));
  }

  const Term& term_;
  Fields f_;
  BosonCouplings couplings_;
  double t_;
  Lattice<double> energy_;
  MomentaOf<Fields> forces_;
};

/// Lets θ be checked as a potential is.
template <class Angle>
struct AngleAsPotential : Angle {
  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const Scalars<D, S, Real>& at, double /*t*/) const {
    return Angle::theta(at);
  }
  template <Scalar Real, int D, int S>
  [[nodiscard]] Scalars<D, S, Real> gradient(const Scalars<D, S, Real>& at, double /*t*/) const {
    return Angle::gradient(at);
  }
};

template <class T, class Fields>
concept Checkable = ActionTerm<T, Fields> || PotentialFor<T, Fields> || CpOddAngle<T, Fields>;

}  // namespace detail::inline EWLAT_SIMD

inline namespace EWLAT_SIMD {

/// Throws InvalidInput, and names the component, unless the force of a term or a potential at these fields and this
/// time is the gradient of its energy, and both are the same in SIMD batches. It moves the fields at three sites.
/// If the couplings have hypercharge, the term must keep it. A CpOddAngle is checked as if θ were a potential.
template <FieldContent Fields, detail::Checkable<Fields> Term>
void check_force(const Term& term, const BosonCouplings& couplings, const Fields& fields, double t = 0) {
  if constexpr (ActionTerm<Term, Fields>) {
    const Geometry& box = fields.geometry();
    detail::ForceCheck<Fields, Term> check(term, fields, couplings, t);
    check.against_gauge_transformation();
    for (const Index i : {Index{0}, box.volume() / 3, box.volume() - 1}) check.against_gradient(box.site(i));
    check.against_simd();
  } else if constexpr (CpOddAngle<Term, Fields>) {
    check_force(detail::AngleAsPotential<Term>{term}, couplings, fields, t);
  } else {
    check_force(detail::as_term(term), couplings, fields, t);
  }
}

/// The same at random fields of order 1, on a small box.
template <FieldContent Fields = BosonFields<>, detail::Checkable<Fields> Term>
void check_force(const Term& term, const BosonCouplings& couplings, double t = 0) {
  check_force(term, couplings, detail::random_fields<Fields>(Geometry{5, 6, 7}, couplings.hypercharge()), t);
}

}  // namespace EWLAT_SIMD
}  // namespace ewlat
