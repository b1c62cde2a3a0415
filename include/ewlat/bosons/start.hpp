// The start of the bosons: their fields and momenta at step 0. gauss.hpp makes them obey Gauss's law.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/bosons/matching.hpp>
#include <ewlat/lattice/image.hpp>
#include <optional>

namespace ewlat {

/// What a start knows of the run that it was taken from. A system goes on from that time and N_cs, and with those
/// thermal masses. The rest is for you, or a program, to build the same theory with.
struct StartOrigin {
  std::optional<BosonCouplings> bosons{};
  std::vector<NamedCoupling> couplings{};  ///< that the potential and the terms declare
  std::optional<double> dt{};
  double mh_t = 0;
  double chern_simons = 0;
  double chern_simons_clover = 0;
  Matching matching{};
};

/// The initial conditions of any theory, with any links.
template <int Doublets, int Singlets>
struct ScalarStart {
  /// From Φ and Π of the first doublet, at U = 1. All other scalars are zero, and at rest, until you set them.
  // NOLINTNEXTLINE(performance-unnecessary-value-param): both are moved
  ScalarStart(HiggsField<> first_phi, HiggsField<> first_pi, double phi0 = 0)
      : phi(detail::zero_fields<HiggsField<>, Doublets>(first_phi.geometry())),
        pi(phi),
        singlet(detail::zero_fields<Lattice<double>, Singlets>(first_phi.geometry())),
        singlet_dot(singlet),
        fermion_vacuum(phi0) {
    phi[0] = std::move(first_phi);
    pi[0] = std::move(first_pi);
  }

  /// Likewise from the start of the Higgs field alone, with its links.
  template <std::same_as<ScalarStart<1, 0>> Higgs>
  requires(Doublets > 1 || Singlets > 0) explicit ScalarStart(Higgs higgs)
      : ScalarStart(std::move(higgs.phi[0]), std::move(higgs.pi[0]), higgs.fermion_vacuum) {
    fermion_ground_state = higgs.fermion_ground_state;
    u = std::move(higgs.u);
    e = std::move(higgs.e);
    b = std::move(higgs.b);
    b_dot = std::move(higgs.b_dot);
    origin = std::move(higgs.origin);
  }

  /// From all the fields, and their momenta at the same time.
  ScalarStart(const BosonFields<double, Doublets, Singlets>& f, const BosonMomenta<double, Doublets, Singlets>& p)
      : ScalarStart(f.phi, p.pi) {
    for (int a = 1; a < Doublets; ++a) {
      phi[a] = f.doublet(a);
      pi[a] = p.doublet(a);
    }
    singlet = f.singlet;
    singlet_dot = p.singlet;
    u = f.u;
    e = p.e;
    b = f.b;
    b_dot = p.b;
  }

  [[nodiscard]] const Geometry& geometry() const { return phi[0].geometry(); }

  std::array<HiggsField<>, Doublets> phi, pi;
  std::array<Lattice<double>, Singlets> singlet, singlet_dot;
  /// At U = 1 the fermions start in the vacuum of this constant Φ₀. With several doublets, any but 0 stands for their
  /// means. Among other links they start in the ground state of these fields.
  double fermion_vacuum;
  bool fermion_ground_state = false;          ///< whether they do so at U = 1 too
  std::optional<GaugeField<>> u;              ///< 1 unless set
  std::optional<LinkField<SU2Algebra<>>> e;   ///< unless set, the one that Gauss's law asks for
  std::optional<LinkField<double>> b, b_dot;  ///< likewise for hypercharge, where B is 0 unless set
  StartOrigin origin;
};

/// That of the Higgs field alone.
using HiggsStart = ScalarStart<1, 0>;

namespace detail {

template <FieldContent Fields>
using StartOf = ScalarStart<Fields::doublets, Fields::singlets>;

/// Calls visit(name, lattice) for each lattice that a ScalarStart has.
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
  for (const Axis j : axes) {
    if (start.u) visit(link_name(field_names.link, j), (*start.u)[j]);
    if (start.e) visit(link_name(momentum_names.link, j), (*start.e)[j]);
    if (start.b) visit(link_name(field_names.hyper, j), (*start.b)[j]);
    if (start.b_dot) visit(link_name(momentum_names.hyper, j), (*start.b_dot)[j]);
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
  require_within("the start's mH_t", start.origin.mh_t, 0.0, 1e12);
  require(std::isfinite(start.origin.chern_simons + start.origin.chern_simons_clover),
          "the start's N_cs is not finite");
  check(start.origin.matching);
  for (int j = 0; start.u && j < 3; ++j) {
    const Lattice<SU2Link<>>& u = (*start.u)[axes[j]];
    const double off = largest_over_sites(u.geometry(), [&](Site x) { return std::abs(norm2(u[x]) - 1); });
    require(off < 1e-5, "the links ", link_name(field_names.link, axes[j]),
            " are not unitary: the sum of their four squares is ", "off 1 by up to ", rounded(off),
            ". Divide each link by its length");
  }
}

template <int D, int S>
void check(const ScalarStart<D, S>& start, const BosonCouplings& couplings) {
  check(couplings);
  check(start);
  require_hypercharge_for("the start has", start.b || start.b_dot, couplings);
}

/// The constant doublets in whose vacuum the fermions start.
template <int D, int S>
Doublets fermion_vacuum_of(const ScalarStart<D, S>& start) {
  Doublets vacuum(D, {start.fermion_vacuum});
  for (int a = 0; D > 1 && start.fermion_vacuum != 0 && a < D; ++a) {
    vacuum[a] = 1 / static_cast<double>(start.geometry().volume()) *
                sum_over_sites(start.geometry(), [&](Site x) { return start.phi[a][x]; });
  }
  return vacuum;
}

/// Sets a plain field to formula(x).
inline constexpr auto assign_plain = [](auto& field, const auto& formula) {
  for_each_site(field.geometry(), [&](Site x) { field[x] = formula(x); });
};

/// Copies a start to fields and momenta, plain or packed, with assign(lattice, formula). Links that were rounded, as to
/// float, are put back on the group.
template <int D, int S, Scalar Real, class Assign>
void place(const ScalarStart<D, S>& start, BosonFields<Real, D, S>& f, BosonMomenta<Real, D, S>& p,
           const Assign& assign) {
  const auto copy = [&]<class T>(auto& to, const Lattice<T>* from) {
    assign(to, [from](Site x) { return from != nullptr ? (*from)[x] : T{}; });
  };
  for (const Axis j : axes) {
    assign(f.u[j], [&](Site x) { return start.u ? normalised((*start.u)[j][x]) : SU2Link<>::identity(); });
    copy(p.e[j], start.e ? &(*start.e)[j] : nullptr);
    if (f.b) copy((*f.b)[j], start.b ? &(*start.b)[j] : nullptr);
    if (p.b) copy((*p.b)[j], start.b_dot ? &(*start.b_dot)[j] : nullptr);
  }
  for (int a = 0; a < D; ++a) {
    copy(f.doublet(a), &start.phi[a]);
    copy(p.doublet(a), &start.pi[a]);
  }
  for (int s = 0; s < S; ++s) {
    copy(f.singlet[s], &start.singlet[s]);
    copy(p.singlet[s], &start.singlet_dot[s]);
  }
}

/// Takes each link to the one before it, run backwards. Reflecting the sites then completes P. B is real, and so gets
/// its conjugation, which is a sign, here.
template <int D, int S>
void reverse_links(ScalarStart<D, S>& start, MirrorImage image) {
  for (const Axis j : axes) {
    for (std::optional<LinkField<double>>* b : {&start.b, &start.b_dot}) {
      const double sign = image == MirrorImage::cp ? 1 : -1;
      if (*b) (**b)[j] = make_lattice(start.geometry(), [&](Site x) { return sign * (**b)[j][x - j]; });
    }
    const auto back = [&](Site x) { return start.u ? adjoint((*start.u)[j][x - j]) : SU2Link<>::identity(); };
    if (start.e)
      (*start.e)[j] =
          make_lattice(start.geometry(), [&](Site x) { return -1.0 * rotate(back(x), (*start.e)[j][x - j]); });
    if (start.u) (*start.u)[j] = make_lattice(start.geometry(), back);
  }
}

inline double conjugated(double real) { return real; }
inline Quaternion<> conjugated(const Quaternion<>& q) { return {q.q0, -q.q1, q.q2, -q.q3}; }
inline SU2Algebra<> conjugated(const SU2Algebra<>& a) { return {-a.a1, a.a2, -a.a3}; }

}  // namespace detail

/// Whether U = 1 and B = 0.
template <int Doublets, int Singlets>
bool has_unit_links(const ScalarStart<Doublets, Singlets>& start) {
  const auto is_unit = [](const SU2Link<>& link) { return link.q0 > 0 && norm2(vec(link)) == 0; };
  return std::ranges::all_of(axes, [&](Axis j) {
    return (!start.u || std::ranges::all_of((*start.u)[j].values(), is_unit)) &&
           (!start.b || detail::largest_norm((*start.b)[j]) == 0);
  });
}

/// An image of a start. P takes each field and momentum to its value at −x. CP also conjugates the doublets and the
/// links.
template <int Doublets, int Singlets>
ScalarStart<Doublets, Singlets> image_of(ScalarStart<Doublets, Singlets> start, MirrorImage image) {
  if (image == MirrorImage::none) return start;
  detail::reverse_links(start, image);
  const auto mirror = [&]<class T>(const std::string& /*name*/, Lattice<T>& field) {
    field = make_lattice(field.geometry(), [&](Site x) {
      const T value = field[field.geometry().opposite(x)];
      return image == MirrorImage::cp ? detail::conjugated(value) : value;
    });
  };
  detail::for_each_lattice_of_start(mirror, start);
  start.origin.chern_simons *= -1;
  start.origin.chern_simons_clover *= -1;
  return start;
}

}  // namespace ewlat
