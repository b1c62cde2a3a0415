// Quarks and leptons by name, and the charges made of their numbers.
//
// A lattice spinor holds two fields of the continuum, one in each chirality. Leptons are held as their antiparticles:
//
//                  left-handed    right-handed
//   V†Ψ, upper     u_L            e_L^c            V = Φ/|Φ| turns the doublet into the unitary gauge
//   V†Ψ, lower     d_L            ν_L^c
//   η, upper       e_R^c          u_R
//   η, lower       ν_R^c          d_R
//
// With three colours, the second half of the families holds two more quarks in the leptons' places: d for e, u for ν.
#pragma once

#include <ewlat/bosons/leading_doublet.hpp>
#include <ewlat/fermions/bilinears.hpp>
#include <ewlat/fermions/filter.hpp>
#include <string_view>

namespace ewlat {

enum class Flavour { up, down, electron, neutrino };
enum class Hand { left, right };

/// One chiral field, with all its colours. Generations count from 0, in the basis of the Yukawa matrices.
struct Species {
  Flavour flavour;
  Hand hand;
  int generation = 0;
};

/// u, d, e, nu_e; c, s, mu, nu_mu; t, b, tau or nu_tau, followed by _L or _R.
inline Species species_named(std::string_view name) {
  constexpr std::array names{"u", "d", "e", "nu_e", "c", "s", "mu", "nu_mu", "t", "b", "tau", "nu_tau"};
  const bool left = name.ends_with("_L");
  const int i = static_cast<int>(std::ranges::find(names, name.substr(0, name.size() - 2)) - names.begin());
  detail::require((left || name.ends_with("_R")) && i < std::ssize(names), "no fermion is named \"", name,
                  "\": write u, d, e, nu_e, c, s, mu, nu_mu, t, b, tau or nu_tau, and then _L or _R");
  return {static_cast<Flavour>(i % 4), left ? Hand::left : Hand::right, i / 4};
}

/// A sum of the numbers of species, each of particles less antiparticles: Charge("t_R") − Charge("t_L").
class Charge {
 public:
  explicit Charge(Species species) : weights_{{species, 1}} {}
  explicit Charge(std::string_view name) : Charge(species_named(name)) {}

  friend Charge operator*(double factor, Charge charge) {
    for (auto& [species, weight] : charge.weights_) weight *= factor;
    return charge;
  }
  friend Charge operator+(Charge sum, const Charge& term) {
    sum.weights_.insert(sum.weights_.end(), term.weights_.begin(), term.weights_.end());
    return sum;
  }
  friend Charge operator-(const Charge& a, const Charge& b) { return a + -1 * b; }

  [[nodiscard]] const std::vector<std::pair<Species, double>>& weights() const { return weights_; }

 private:
  std::vector<std::pair<Species, double>> weights_;
};

namespace detail {

/// Where the lattice holds one colour of a species.
struct Seat {
  bool doublet;
  int family;
  bool upper;
  bool conjugate;  ///< as its antiparticle

  [[nodiscard]] double chirality() const { return doublet == conjugate ? 1 : -1; }
};

inline std::vector<Seat> seats_of(const Species& species, const Yukawa& yukawa) {
  const int generations = yukawa.generations();
  require(species.generation >= 0 && species.generation < generations, "a fermion of generation ",
          species.generation + 1, " is asked for, and the model has ", generations,
          ". Its first generation is named u, d, e and nu_e, whatever their masses");
  const bool doublet = species.hand == Hand::left;
  const bool lepton = species.flavour == Flavour::electron || species.flavour == Flavour::neutrino;
  const bool upper = species.flavour == Flavour::up || species.flavour == Flavour::electron;
  std::vector<Seat> seats{{doublet, species.generation, upper, lepton}};
  if (yukawa.colours() == 3 && !lepton) {
    seats.push_back({doublet, generations + species.generation, upper, false});
    seats.push_back({doublet, generations + species.generation, !upper, true});
  }
  return seats;
}

/// The upper or lower component of a seat's spinor, in both chiralities. Where Φ = 0, V is 1.
template <int Nflavour>
FourSpinor<> component(const Seat& seat, const HiggsMatrix<>& phi, const WilsonFermion<Nflavour>& psi) {
  const Quaternion<> v = seat.doublet ? direction_of(phi) : Quaternion<>::identity();
  const auto part = [&](const TwoSpinor<>& whole) {
    TwoSpinor<> s = adjoint(v) * whole;
    for (Doublet<>* d : {&s.s0, &s.s1}) (seat.upper ? d->down : d->up) = {};
    return v * s;
  };
  const auto& [plus, minus] = (seat.doublet ? psi.doublet : psi.singlet)[seat.family];
  return {part(plus), part(minus)};
}

}  // namespace detail

/// The part of ψ(x) that is this species, where the Higgs field is `phi`. The parts of all species add up to ψ.
template <int Nflavour>
WilsonFermion<Nflavour> project(const Species& species, const Yukawa& yukawa, const HiggsMatrix<>& phi,
                                const WilsonFermion<Nflavour>& psi) {
  using namespace detail;
  require_families(yukawa, Nflavour);
  WilsonFermion<Nflavour> sum;
  for (const Seat& seat : seats_of(species, yukawa)) {
    const FourSpinor<> part = component(seat, phi, psi);
    const FourSpinor<> part5 = gamma5(part);
    add_to((seat.doublet ? sum.doublet : sum.singlet)[seat.family],
           {0.5 * (part.plus + seat.chirality() * part5.plus), 0.5 * (part.minus + seat.chirality() * part5.minus)});
  }
  return sum;
}

namespace detail {

/// The form that a system tracks for some charges. A seat's number is ±(ψ̄†ψ + chirality·ψ̄†γ₅ψ)/2 of its component,
/// with ψ̄ the mean of the steps n ± 1. Only the second term swings at the doublers, so only that is ever filtered.
template <int Nflavour>
class ChargeForm {
 public:
  using Field = Lattice<WilsonFermion<Nflavour>>;

  ChargeForm(const std::vector<Charge>& charges, const FermionCouplings& couplings, bool singlets, double dt,
             bool by_layer)
      : h_(couplings), singlets_(singlets), filters_(couplings.filters()), by_layer_(by_layer), dt_(dt) {
    for (const Charge& charge : charges) {
      auto& terms = terms_.emplace_back();
      for (const auto& [species, weight] : charge.weights()) {
        for (const Seat& seat : seats_of(species, couplings.yukawa)) {
          if (seat.doublet || singlets) terms.emplace_back(seat, seat.conjugate ? -weight : weight);
        }
      }
    }
  }

  template <FieldContent Fields>
  std::vector<double> operator()(const Field& now, const Field& next, const Fields& bosons) const {
    const Geometry& box = now.geometry();
    const auto& phi = higgs_of(bosons, std::nullopt);
    const Field mean =
        make_lattice(box, [&](Site x) { return leapfrog_step(next[x], dirac(bosons, h_, now, x), -dt_ / 2); });
    const Field smooth = filters_ ? filtered(bosons, now) : now;
    const Field smooth_mean = filters_ ? filtered(bosons, mean) : mean;
    // The vacuum has half of each component filled. The norm is conserved, and its share takes that away.
    const double vacuum =
        sum_over_sites(box, [&](Site x) { return dot(mean[x], now[x]); }) / (Nflavour * (singlets_ ? 4 : 2));
    const Index layers = by_layer_ ? box[axis_z] : 1;
    const Index rows = all_rows(box).size();
    std::vector<double> values(terms_.size() * layers);
    for (Index i = 0; i < std::ssize(terms_); ++i) {
      for (const auto& term : terms_[i]) {
        const auto twice = [&, &seat = term.first](Site x) {
          const auto of = [&](const Field& psi) { return component(seat, phi[x], psi[x]); };
          return dot(of(mean), of(now)) + seat.chirality() * dot(of(smooth_mean), gamma5(of(smooth)));
        };
        const auto sums = reduce_each_row(box, all_rows(box), twice, std::plus<>{});
        for (Index row = 0; row < rows; ++row)
          values[i * layers + row * layers / rows] +=
              term.second * (sums[row] - vacuum / static_cast<double>(rows)) / 2;
      }
    }
    return values;
  }

 private:
  DiracOperator h_;
  bool singlets_;  ///< whether the fields have any
  bool filters_;
  bool by_layer_;  ///< whether each charge gives a number for each z
  double dt_;
  std::vector<std::vector<std::pair<Seat, double>>> terms_;  ///< by charge
};

}  // namespace detail
}  // namespace ewlat
