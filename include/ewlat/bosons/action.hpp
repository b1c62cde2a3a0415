// The whole action of the bosons, as the sum of its terms.
#pragma once

#include <ewlat/bosons/content.hpp>
#include <ewlat/bosons/cp_odd.hpp>
#include <ewlat/bosons/gauge_transform.hpp>
#include <ewlat/bosons/potential.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/bosons/terms.hpp>
#include <ewlat/bosons/thermal_term.hpp>
#include <tuple>

namespace ewlat {
namespace detail {

template <class Term, class Fields>
concept FurtherTerm = ActionTerm<Term, Fields> || CpOddAngle<Term, Fields>;

template <class V>
concept HasVacuum = requires(const V& potential) {
  potential.vacuum().doublet;
};
template <class V>
concept IsQuench = requires(const V& potential) {
  potential.released_energy();
};

/// That which a potential declares. Otherwise the first doublet is at v/√2.
template <FieldContent Fields, class V>
Scalars<Fields::doublets, Fields::singlets> vacuum_of([[maybe_unused]] const V& potential,
                                                      const BosonCouplings& couplings) {
  if constexpr (HasVacuum<V>) return potential.vacuum();
  return {{HiggsMatrix<>{std::sqrt(couplings.vacuum_rho())}}};
}

/// The lowest bit of `flips` conjugates the doublets. Each further one changes the sign of a further scalar.
template <int D, int S>
Scalars<D, S> reflected(Scalars<D, S> at, unsigned flips) {
  const auto sign = [&](unsigned bit) { return (flips >> bit & 1U) == 0 ? 1.0 : -1.0; };
  for (int a = 0; a < D; ++a)
    at.doublet[a] = (a > 0 ? sign(a) : 1) * (sign(0) < 0 ? conjugated(at.doublet[a]) : at.doublet[a]);
  for (int s = 0; s < S; ++s) at.singlet[s] *= sign(D + s);
  return at;
}

/// With U = 1.
template <int D, int S>
BosonFields<double, D, S> uniform_fields(const Geometry& box, const Scalars<D, S>& at, bool hypercharge) {
  BosonFields<double, D, S> f(box, hypercharge);
  for (int a = 0; a < D; ++a) f.doublet(a) = HiggsField<>(box, at.doublet[a]);
  for (int s = 0; s < S; ++s) f.singlet[s] = Lattice<double>(box, at.singlet[s]);
  return f;
}

/// The terms that every theory has, a potential, any further terms, and their Matching. It is an ActionTerm itself.
template <FieldContent Fields, class V, class... Terms>
class Action {
  template <class Term>
  static constexpr bool is_angle = CpOddAngle<std::remove_cvref_t<Term>, Fields>;
  template <Scalar Real>
  using Values = Scalars<Fields::doublets, Fields::singlets, Real>;
  using Point = Scalars<Fields::doublets, Fields::singlets>;

 public:
  Action(const BosonCouplings& bosons, V potential, Terms... terms)
      : bosons_(bosons),
        terms_(as_term(std::move(potential)), {bosons.g2, bosons.g2_y()}, {}, {bosons.g2}, {bosons.g2_y()},
               std::move(terms)...) {
    for_each_term([]<class Term>(const Term& term) {
      if constexpr (std::same_as<Term, CpOddTerm>) term.check_scalars(Fields::doublets, Fields::singlets);
    });
  }

  /// How far from a site the fields may be read.
  static constexpr int reach = (is_angle<Terms> && ...) ? 1 : 2;
  static constexpr bool has_angles = (is_angle<Terms> || ...);

  [[nodiscard]] const BosonCouplings& bosons() const { return bosons_; }
  [[nodiscard]] const V& potential() const { return std::get<0>(terms_).potential; }
  [[nodiscard]] Point vacuum() const { return vacuum_of<Fields>(potential(), bosons_); }
  [[nodiscard]] const Matching& matching() const { return matching_; }
  [[nodiscard]] const ThermalTerm<Fields>& thermal_term() const { return thermal_; }

  /// The thermal masses are those of the action at time 0.
  void match(const Matching& matching) {
    check(matching);
    theta_zero_ = theta_at(matching.theta_zero);
    thermal_ = {};
    const auto of_uniform = [&](const Point& at) { return uniform_energy(*this, at); };
    if (matching.temperature > 0) thermal_ = {of_uniform, vacuum(), bosons_, matching};
    matching_ = matching;
  }
  /// What a theta_zero subtracts from θ as it is written: its value where the square of each scalar has gone this share
  /// of the way from the start to the vacuum. It is a mean over vacua that a symmetry joins, which it must not break.
  [[nodiscard]] double theta_at(double share) const {
    if (share == 0 || !cp_odd()) return 0;
    Point middle = vacuum();
    for (HiggsMatrix<>& phi : middle.doublet) phi = std::sqrt(share) * phi;
    for (double& singlet : middle.singlet) singlet *= std::sqrt(share);
    if constexpr (requires { potential().first_singlet(); })
      middle.singlet[0] += std::sqrt(std::max(0.0, 1 - share)) * potential().first_singlet();
    const double lowest = uniform_energy(std::get<0>(terms_), vacuum());
    const double rounding = 1e-10 * (std::abs(lowest) + bosons_.mu2() * bosons_.vacuum_rho());
    double sum = 0;
    double count = 0;
    for (unsigned flips = 0; flips < 1U << unsigned{Fields::doublets + Fields::singlets}; ++flips) {
      if (std::abs(uniform_energy(std::get<0>(terms_), reflected(vacuum(), flips)) - lowest) > rounding) continue;
      sum += theta_from(0.0, reflected(middle, flips));
      ++count;
    }
    return sum / count;
  }

  template <Scalar Real>
  [[nodiscard]] Real energy(const FieldsOf<Fields, Real>& f, SiteOf<Real> x, double t) const {
    Real sum = 0;
    for_each_term([&](const auto& term) {
      if constexpr (!is_angle<decltype(term)>) sum += Real(term.energy(f, x, t));
    });
    return thermal_.vanishes() ? sum : sum + thermal_.template energy<Real>(f, x, t);
  }

  template <Scalar Real>
  void add_force(ForceOf<Fields, Real>& force, const FieldsOf<Fields, Real>& f, SiteOf<Real> x, double t) const {
    std::get<YangMillsTerm>(terms_).add_force(force, f, x, t);
    MaxwellTerm::add_force(force, f, x, t);
    add_other_forces(force, f, x, t);
    thermal_.template add_force<Real>(force, f, x, t);
  }

  /// Those of all the terms but the magnetic energies and the thermal one.
  template <Scalar Real>
  void add_other_forces(ForceOf<Fields, Real>& force, const FieldsOf<Fields, Real>& f, SiteOf<Real> x, double t) const {
    for_each_term([&]<class Term>(const Term& term) {
      if constexpr (!is_angle<Term> && !std::same_as<Term, YangMillsTerm> && !std::same_as<Term, MaxwellTerm>)
        term.add_force(force, f, x, t);
    });
  }

  /// Whether θ may be other than zero.
  [[nodiscard]] bool cp_odd() const {
    bool any = false;
    for_each_term([&]<class Term>(const Term& term) {
      if constexpr (std::same_as<Term, CpOddTerm>) {
        any = any || !term.vanishes();
      } else {
        any = any || is_angle<Term>;
      }
    });
    return any;
  }

  template <Scalar Real>
  [[nodiscard]] Real theta(const Values<Real>& at) const {
    return theta_from(theta_zero_, at);
  }

  template <Scalar Real>
  [[nodiscard]] Values<Real> theta_gradient(const Values<Real>& at) const {
    Values<Real> sum;
    for_each_term([&](const auto& term) {
      if constexpr (is_angle<decltype(term)>) {
        const Values<Real> one = term.gradient(at);
        for (int a = 0; a < Fields::doublets; ++a) sum.doublet[a] += one.doublet[a];
        for (int s = 0; s < Fields::singlets; ++s) sum.singlet[s] += one.singlet[s];
      }
    });
    return sum;
  }

  /// With the largest of the masses that the potential and the terms declare.
  [[nodiscard]] BosonContent content(Precision precision = Precision::float64) const {
    BosonContent all{Fields::doublets, Fields::singlets, cp_odd(), declared_mass(potential()), precision};
    for_each_term([&](const auto& term) { all.largest_mass = std::max(all.largest_mass, declared_mass(term)); });
    if constexpr (HasVacuum<V>) {
      const auto vacuum = potential().vacuum();
      all.vacuum.assign(vacuum.doublet.begin(), vacuum.doublet.end());
    }
    all.quench = IsQuench<V>;
    if constexpr (requires { potential().mu2(); }) all.mu2 = potential().mu2();
    if constexpr (IsQuench<V>) all.released_energy = potential().released_energy();
    all.temperature = matching_.temperature;
    all.hypercharge = bosons_.hypercharge();
    return all;
  }

  /// The couplings that they declare.
  [[nodiscard]] std::vector<NamedCoupling> couplings() const {
    std::vector<NamedCoupling> all = declared_couplings(potential());
    for_each_term([&](const auto& term) { std::ranges::move(declared_couplings(term), std::back_inserter(all)); });
    return all;
  }

  /// In a theory with hypercharge, throws InvalidInput for a potential or a further term that breaks it.
  void check_hypercharge(const Geometry& box, double t) const {
    int place = 0;
    for_each_term([&]<class Term>(const Term& term) {
      [[maybe_unused]] const int further = ++place - own_terms;
      if constexpr (std::same_as<Term, ScalarPotentialTerm<V>> ||
                    ((std::same_as<Term, Terms> || ...) && !std::same_as<Term, CpOddTerm>)) {
        if (!bosons_.hypercharge()) return;
        const auto density = [&](const Fields& f, Site x) {
          if constexpr (is_angle<Term>) {
            return term.theta(scalars_at(f, x));
          } else {
            return term.energy(f, x, t);
          }
        };
        require_hypercharge_kept(further > 0 ? text("further term ", further, " of the action") : "the potential",
                                 random_fields<Fields>(box, true), density);
      }
    });
  }

 private:
  static constexpr int own_terms = 5;

  /// That of a site, at time 0.
  template <class Term>
  [[nodiscard]] double uniform_energy(const Term& term, const Point& at) const {
    const Fields f = uniform_fields(Geometry{2}, at, bosons_.hypercharge());
    return term.energy(f, f.geometry().site(0), 0);
  }

  template <Scalar Real>
  [[nodiscard]] Real theta_from(double zero, const Values<Real>& at) const {
    Real sum = -zero;
    for_each_term([&](const auto& term) {
      if constexpr (is_angle<decltype(term)>) sum += Real(term.theta(at));
    });
    return sum;
  }

  template <class Visit>
  void for_each_term(const Visit& visit) const {
    std::apply([&](const auto&... term) { (visit(term), ...); }, terms_);
  }

  BosonCouplings bosons_;
  std::tuple<decltype(as_term(std::declval<V>())), DoubletGradientTerm, SingletGradientTerm, YangMillsTerm, MaxwellTerm,
             Terms...>
      terms_;
  Matching matching_;
  double theta_zero_ = 0;
  ThermalTerm<Fields> thermal_;
};

}  // namespace detail

/// The content of a theory with this potential and these further terms, in double.
template <FieldContent Fields, detail::PotentialFor<Fields> V, detail::FurtherTerm<Fields>... Terms>
BosonContent boson_content(V potential, Terms... terms) {
  return detail::Action<Fields, V, Terms...>({}, std::move(potential), std::move(terms)...).content();
}

}  // namespace ewlat
