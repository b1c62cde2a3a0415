// The counterterm that cancels the tadpole of the Dirac sea, for couplings to any number of doublets.
//
// The sea feels the doublets only through its mass matrices M = Σ_a Φ_a Y_a, for Y_R and for Y_L. So let
//
//   s = ρ₀ ‖M‖²/‖M₀‖²,      where M₀ is M in the vacuum, and ρ₀ = v²/2.
//
// With one doublet s = ρ. If the Y_a are real multiples c_a of one coupling, s is the ρ of the combination Σ c_a Φ_a,
// and the sea's energy is that of one doublet with the couplings M₀/√ρ₀: 𝓔(s). The counterterm is
//
//   −𝓔′(s − ρ₀) − ½𝓔″(s − ρ₀)² − u·w/Σρ_a⁰        u = Σ_a Φ_a Φ_a⁰†        w = Σ_a Φ_a R_a†
//
// The last term is for all other couplings. R is the part of the sea's gradient in the vacuum that the first leaves.
// There w = 0, as R is orthogonal to the vacuum and to its gauge orbit, and the term's gradient is −R.
#pragma once

#include <ewlat/bosons/doublet_product.hpp>
#include <ewlat/bosons/view.hpp>
#include <ewlat/fermions/vacuum.hpp>
#include <ewlat/systems/sea_pull.hpp>

namespace ewlat::detail {

class Counterterm {
 public:
  /// For fermions with Yukawa couplings.
  Counterterm(const Geometry& box, const Model& model, double dt, const BosonContent& content)
      : vacuum_(coupled_vacuum(model, content)), size_(4 * std::ssize(vacuum_)), seen_(size_, size_) {
    const Yukawa& yukawa = model.fermions.yukawa;
    const auto overlap = [](const Yukawa& a, const Yukawa& b) {
      return (a.right().conjugate().cwiseProduct(b.right()) + a.left().conjugate().cwiseProduct(b.left())).sum().real();
    };
    const Yukawa masses = yukawa.times(vacuum_);
    const double unit = model.bosons.vacuum_rho() / overlap(masses, masses);
    for (Index i = 0; i < size_; ++i) {
      for (Index j = 0; j < size_; ++j) seen_(i, j) = unit * overlap(yukawa.times(along(i)), yukawa.times(along(j)));
    }
    one_doublet_ = with_masses(model, masses);
    pull_ = sea_pull(box, one_doublet_, dt);
    rest_ = Eigen::MatrixXd::Zero(size_, size_);
    if (yukawa.largest(static_cast<int>(vacuum_.size()) - 1) < yukawa.largest()) cancel_rest(box, model, dt);
  }

  /// The model with one doublet whose sea has the energy 𝓔, and the derivatives of that.
  [[nodiscard]] const Model& one_doublet() const { return one_doublet_; }
  [[nodiscard]] const SeaPull& pull() const { return pull_; }
  /// The coupled doublets in the vacuum.
  [[nodiscard]] const Doublets& vacuum() const { return vacuum_; }

  /// s and the counterterm, where doublet(a) is Φ_a.
  template <std::invocable<int> Here>
  [[nodiscard]] double combination(const Here& doublet) const {
    return form(seen_, doublet);
  }
  template <std::invocable<int> Here>
  [[nodiscard]] double energy_at(const Here& doublet) const {
    const double excess = combination(doublet) - pull_.rho;
    return -excess * (pull_.slope + pull_.curvature / 2 * excess) - form(rest_, doublet);
  }

  /// The doublets as in the vacuum, but each with the mean ρ that rho(a) gives.
  template <std::invocable<int> Rho>
  [[nodiscard]] auto scaled_to(Rho rho) const {
    return [this, rho](int a) {
      return norm2(vacuum_[a]) > 0 ? std::sqrt(rho(a) / norm2(vacuum_[a])) * vacuum_[a] : vacuum_[a];
    };
  }
  /// The sea_energy() among such doublets.
  template <std::invocable<int> Rho>
  [[nodiscard]] double sea_at(const Geometry& box, double dt, Rho rho) const {
    return sea_energy(box, one_doublet_, dt, combination(scaled_to(rho)));
  }

  [[nodiscard]] Lattice<double> energy(const BosonView& bosons) const {
    return make_lattice(bosons.geometry(),
                        [&](Site x) { return energy_at([&](int a) { return bosons.doublet(a)[x]; }); });
  }

  /// Adds half its gradient to the fermions' Yukawa force.
  void add_to(FermionForce& force, const BosonView& bosons) const {
    for_each_site_by_sheets(bosons.geometry(), [&](Site x) {
      const auto doublet = [&](int a) { return bosons.doublet(a)[x]; };
      const double slope = pull_.slope + pull_.curvature * (combination(doublet) - pull_.rho);
      for (int a = 0; a < size_ / 4; ++a) force.yukawa[a][x] -= slope * row(seen_, a, doublet) + row(rest_, a, doublet);
    });
  }

 private:
  static Model with_masses(Model model, const Yukawa& masses) {
    model.fermions.yukawa = 1 / vacuum_higgs(model) * masses;
    return model;
  }

  /// The doublets whose real component i is 1, and all others 0.
  [[nodiscard]] Doublets along(Index i) const {
    Doublets unit(vacuum_.size());
    set_number(unit[i / 4], i % 4, 1.0);
    return unit;
  }

  /// Half the gradient by Φ_a of a quadratic form of the doublets' components, and that form.
  template <class Here>
  [[nodiscard]] HiggsMatrix<> row(const Eigen::MatrixXd& matrix, int a, const Here& doublet) const {
    HiggsMatrix<> sum;
    for (int j = 0; j < size_; ++j) {
      const double* column = &matrix(Index{4} * a, j);
      sum += number<double>(doublet(j / 4), j % 4) * HiggsMatrix<>{column[0], column[1], column[2], column[3]};
    }
    return sum;
  }
  template <class Here>
  [[nodiscard]] double form(const Eigen::MatrixXd& matrix, const Here& doublet) const {
    double sum = 0;
    for (int a = 0; a < size_ / 4; ++a) sum += dot(doublet(a), row(matrix, a, doublet));
    return sum;
  }

  void cancel_rest(const Geometry& box, const Model& model, double dt) {
    const Shells shells(box, DiracOperator(model.fermions));
    const double step = 1e-4 * vacuum_higgs(model);
    const auto sea = [&](Index i, double shift) {
      Doublets moved = vacuum_;
      moved[i / 4] += shift * along(i)[i / 4];
      const DiracOperator h(with_masses(model, model.fermions.yukawa.times(moved)).fermions);
      return mean_over_sea(shells, h, pull_.rho, [&](double energy, double) { return std::asin(dt * energy) / dt; });
    };
    Doublets left(vacuum_.size());
    double rho = 0;
    for (int a = 0; a < size_ / 4; ++a) {
      rho += norm2(vacuum_[a]);
      left[a] = -2 * pull_.slope * row(seen_, a, [&](int b) { return vacuum_[b]; });
    }
    for (Index i = 0; i < size_; ++i) left[i / 4] += (sea(i, step) - sea(i, -step)) / (2 * step) * along(i)[i / 4];
    rest_ = 1 / rho * u_dot_w(left, {1, 0});
    // It is the same for φ and iφ, but for the rounding of R. With hypercharge, Gauss's law needs their mean.
    if (model.bosons.hypercharge()) rest_ = (rest_ + 1 / rho * u_dot_w(left, {0, 1})) / 2;
  }

  /// u·w as a quadratic form of the doublets, which are first multiplied by a phase.
  [[nodiscard]] Eigen::MatrixXd u_dot_w(const Doublets& r, const Complex<>& phase) const {
    const auto turned = [&](Index i, const Doublets& by) {
      return doublet_times(along(i)[i / 4], phase) * adjoint(by[i / 4]);
    };
    Eigen::MatrixXd matrix(size_, size_);
    for (Index i = 0; i < size_; ++i) {
      for (Index j = 0; j < size_; ++j)
        matrix(i, j) = (dot(turned(i, vacuum_), turned(j, r)) + dot(turned(j, vacuum_), turned(i, r))) / 2;
    }
    return matrix;
  }

  Doublets vacuum_;
  Index size_;  ///< the real components of those doublets
  Eigen::MatrixXd seen_;
  Eigen::MatrixXd rest_;
  Model one_doublet_;
  SeaPull pull_;
};

}  // namespace ewlat::detail
