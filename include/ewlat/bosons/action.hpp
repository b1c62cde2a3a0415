// The whole action of the bosons, as the sum of its terms.
#pragma once

#include <ewlat/bosons/potential.hpp>
#include <ewlat/bosons/terms.hpp>
#include <tuple>

namespace ewlat::detail {

/// The terms that every theory has, a potential, and any further terms. It is an ActionTerm itself.
template <class V, class... Terms>
class Action {
 public:
  Action(double g2, V potential, Terms... terms)
      : terms_(as_term(std::move(potential)), {g2}, {}, {g2}, std::move(terms)...) {}

  /// How far from a site the scalars may be read.
  static constexpr int scalar_reach = sizeof...(Terms) == 0 ? 1 : 2;

  [[nodiscard]] const V& potential() const { return std::get<0>(terms_).potential; }

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double t) const {
    return std::apply([&](const auto&... term) { return (... + Real(term.energy(f, x, t))); }, terms_);
  }

  template <Scalar Real, int D, int S>
  void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double t) const {
    std::apply([&](const auto&... term) { (term.add_force(force, f, x, t), ...); }, terms_);
  }

 private:
  std::tuple<decltype(as_term(std::declval<V>())), DoubletGradientTerm, SingletGradientTerm, YangMillsTerm, Terms...>
      terms_;
};

}  // namespace ewlat::detail
