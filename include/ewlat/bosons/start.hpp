// The start of the bosons: the scalars and their momenta at time 0, where U = 1. gauss.hpp finds E.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/lattice/image.hpp>

namespace ewlat {

/// Φ and Π at time 0.
struct HiggsStart {
  HiggsField<> phi;
  HiggsField<> pi;
  double fermion_vacuum = 0;  ///< the fermions start in the vacuum of this constant Φ₀
};

/// The start of a theory with more scalars.
template <int Doublets, int Singlets>
struct ScalarStart {
  /// The first doublet is that of `higgs`. All other scalars are zero, and at rest, until you set them.
  explicit ScalarStart(HiggsStart higgs)
      : phi(detail::zero_fields<HiggsField<>, Doublets>(higgs.phi.geometry())),
        pi(phi),
        singlet(detail::zero_fields<Lattice<double>, Singlets>(higgs.phi.geometry())),
        singlet_dot(singlet),
        fermion_vacuum(higgs.fermion_vacuum) {
    phi[0] = std::move(higgs.phi);
    pi[0] = std::move(higgs.pi);
  }

  [[nodiscard]] const Geometry& geometry() const { return phi[0].geometry(); }

  std::array<HiggsField<>, Doublets> phi, pi;
  std::array<Lattice<double>, Singlets> singlet, singlet_dot;
  double fermion_vacuum;
};

namespace detail {

template <FieldContent Fields>
using StartOf = ScalarStart<Fields::doublets, Fields::singlets>;

/// Calls visit(name, lattice) for each lattice of a ScalarStart.
template <class Visit, class Start>
void for_each_lattice_of_start(const Visit& visit, Start& start) {
  for (int a = 0; a < std::ssize(start.phi); ++a) {
    visit(doublet_name(field_names, a), start.phi[a]);
    visit(doublet_name(momentum_names, a), start.pi[a]);
  }
  for (int s = 0; s < std::ssize(start.singlet); ++s) {
    visit(singlet_name(field_names, s), start.singlet[s]);
    visit(singlet_name(momentum_names, s), start.singlet_dot[s]);
  }
}

/// The largest size of a doublet or a singlet. A NaN wins.
template <class T>
double largest_norm(const Lattice<T>& field) {
  return std::sqrt(largest_over_sites(field.geometry(), [&](Site x) {
    if constexpr (std::floating_point<T>) {
      return field[x] * field[x];
    } else {
      return norm2(field[x]);
    }
  }));
}

template <int D, int S>
void check(const ScalarStart<D, S>& start) {
  const auto check_one = [&](const std::string& name, const auto& field) {
    require(field.geometry() == start.geometry(), "the start has Phi on sites = ", start.geometry().name(), " but ",
            name, " on sites = ", field.geometry().name(), ": they must be the same");
    require(std::isfinite(largest_norm(field)), "the start is not finite: check ", name);
  };
  for_each_lattice_of_start(check_one, start);
  require(std::isfinite(start.fermion_vacuum), "the start is not finite: check fermion_vacuum");
}

}  // namespace detail

/// An image of a start. P takes each field and momentum to its value at −x. CP also conjugates each doublet.
template <int Doublets, int Singlets>
ScalarStart<Doublets, Singlets> image_of(ScalarStart<Doublets, Singlets> start, MirrorImage image) {
  const auto mirror = [&]<class T>(const std::string& /*name*/, Lattice<T>& field) {
    field = make_lattice(field.geometry(), [&](Site x) {
      T value = field[field.geometry().opposite(x)];
      if constexpr (!std::floating_point<T>) {
        if (image == MirrorImage::cp) value = {value.q0, -value.q1, value.q2, -value.q3};
      }
      return value;
    });
  };
  if (image != MirrorImage::none) detail::for_each_lattice_of_start(mirror, start);
  return start;
}
inline HiggsStart image_of(HiggsStart start, MirrorImage image) {
  auto both = image_of(ScalarStart<1, 0>(std::move(start)), image);
  return {std::move(both.phi[0]), std::move(both.pi[0]), both.fermion_vacuum};
}

/// The CP image: Φ(x) → Φ*(−x), and Π likewise.
inline HiggsStart cp_image(const HiggsStart& start) { return image_of(start, MirrorImage::cp); }

}  // namespace ewlat
