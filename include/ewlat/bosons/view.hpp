// The fields of any theory, plain or packed, as the fermions and the measurements read them.
#pragma once

#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/lattice/field_view.hpp>

namespace ewlat::detail {

/// It refers to the fields, and owns none.
class BosonView {
 public:
  /// view(lattice) gives the FieldView of each.
  template <Scalar Real, int D, int S, class View>
  BosonView(const BosonFields<Real, D, S>& f, const View& view)
      : u_(LinkView<SU2Link<>>{view(f.u[axis_x]), view(f.u[axis_y]), view(f.u[axis_z])}) {
    if (f.b) b_ = {view((*f.b)[axis_x]), view((*f.b)[axis_y]), view((*f.b)[axis_z])};
    for (int a = 0; a < D; ++a) doublets_.push_back(view(f.doublet(a)));
    for (const Lattice<Real>& s : f.singlet) singlets_.push_back(view(s));
  }
  template <int D, int S>
  BosonView(const BosonFields<double, D, S>& f)  // NOLINT(google-explicit-constructor)
      : BosonView(f, [](const auto& plain) { return FieldView(plain); }) {}
  /// A user's own fields may be a Higgs field alone.
  explicit BosonView(const HiggsField<>& phi) : doublets_{phi} {}

  [[nodiscard]] const Geometry& geometry() const { return doublets_[0].geometry(); }
  [[nodiscard]] int doublets() const { return static_cast<int>(doublets_.size()); }

  [[nodiscard]] const LinkView<SU2Link<>>& links() const { return u_.value(); }
  [[nodiscard]] const std::optional<LinkView<double>>& b() const { return b_; }
  [[nodiscard]] const FieldView<HiggsMatrix<>>& doublet(int a) const { return doublets_[a]; }
  [[nodiscard]] const FieldView<double>& singlet(int s) const { return singlets_[s]; }

  /// The H_j, with which the singlets hop as the doublets do with U_j.
  [[nodiscard]] GaugeField<> hyper_links() const {
    const auto along = [&](Axis j) { return b_.value()[j].map([](double b) { return hyper_link(b); }); };
    return GaugeField<>({along(axis_x), along(axis_y), along(axis_z)});
  }

  /// The largest |U − 1| or |B|.
  [[nodiscard]] double largest_link() const {
    return largest_over_sites(geometry(), [&](Site x) {
      double size = 0;
      for (const Axis j : axes)
        size =
            std::max({size, std::sqrt(norm2(links()[j][x] - SU2Link<>::identity())), b_ ? std::abs((*b_)[j][x]) : 0});
      return size;
    });
  }

  /// Whether the links and the doublets depend on z alone, but for rounding.
  [[nodiscard]] bool is_planar() const {
    const auto departure = [&](Site x) {
      const Site first = geometry().site(0, 0, x[axis_z]);
      double sum = 0;
      for (const FieldView<HiggsMatrix<>>& phi : doublets_) sum += norm2(phi[x] - phi[first]);
      for (const Axis j : axes)
        sum += norm2(links()[j][x] - links()[j][first]) + (b_ ? std::pow((*b_)[j][x] - (*b_)[j][first], 2) : 0);
      return sum;
    };
    return largest_over_sites(geometry(), departure) < 1e-12;
  }

  template <FieldContent Fields>
  [[nodiscard]] Scalars<Fields::doublets, Fields::singlets> scalars_at(Site x) const {
    Scalars<Fields::doublets, Fields::singlets> here;
    for (int a = 0; a < Fields::doublets; ++a) here.doublet[a] = doublet(a)[x];
    for (int s = 0; s < Fields::singlets; ++s) here.singlet[s] = singlet(s)[x];
    return here;
  }

 private:
  std::optional<LinkView<SU2Link<>>> u_;
  std::optional<LinkView<double>> b_;
  std::vector<FieldView<HiggsMatrix<>>> doublets_;
  std::vector<FieldView<double>> singlets_;
};

/// A system of the library whose bosons are dynamical.
template <class S>
concept KeptPacked = requires(const S& system) {
  bosons_of(system).packed();
};

}  // namespace ewlat::detail
