// The terms of the action, the check of their forces, and the moves that they drive.
#include "theories.hpp"

BOOST_AUTO_TEST_SUITE(terms)
using namespace support;

constexpr BosonCouplings couplings{.g2 = 0.7};

detail::Action<Crowd, Tangle, LongHop> crowded_action(const BosonCouplings& bosons = couplings) {
  return {bosons, {}, {.g2 = couplings.g2}};
}

BOOST_AUTO_TEST_CASE(forces_are_minus_the_gradient_of_the_energy) {
  const detail::Action<BosonFields<>, QuarticPotential> usual(couplings, QuarticPotential({}));
  BOOST_CHECK_NO_THROW(check_force(usual, couplings));
  const BosonCouplings mixed = standard_model_bosons();
  BOOST_CHECK_NO_THROW(check_force(decltype(usual)(mixed, QuarticPotential({})), mixed));
  BOOST_CHECK_NO_THROW(check_force(QuarticPotential({}), couplings, Dice(1).bosons({3, 4, 2})));
  BOOST_CHECK_NO_THROW(check_force<WithSinglet>(Portal{}, couplings));
  BOOST_CHECK_NO_THROW(check_force<Crowd>(crowded_action(), couplings));
}

/// A term with one mistake.
struct Faulty {
  enum Fault { none, doublet, link, singlet, time, reach, batches } fault;

  template <Scalar Real>
  [[nodiscard]] Real energy(const BosonFields<Real, 1, 1>& f, SiteOf<Real> x, double t) const {
    const auto far = fault == reach ? x + axis_z + axis_z + axis_z : x;
    return LongHop{.g2 = couplings.g2}.energy(f, x, t) + t * f.singlet[0][far];
  }
  template <Scalar Real>
  void add_force(BosonForce<Real, 1, 1>& force, const BosonFields<Real, 1, 1>& f, SiteOf<Real> x, double t) const {
    LongHop{.g2 = couplings.g2 * (fault == link ? 1.0001 : 1)}.add_force(force, f, x, t);
    force.singlet[0] -= fault == time ? 0 : fault == singlet ? -t : t;
    if (fault == doublet) force.doublet[0].q2 += 1e-5;
    if (fault == batches && !std::same_as<Real, double>) force.link[axis_y].a1 += 1e-6;
  }
};

BOOST_AUTO_TEST_CASE(the_check_names_each_kind_of_mistake) {
  const auto check = [](Faulty::Fault fault) {
    return [=] { check_force<WithSinglet>(Faulty{fault}, couplings, 2.0); };
  };
  BOOST_CHECK_NO_THROW(check(Faulty::none)());
  BOOST_TEST(refuses("doublet[0], component 2", check(Faulty::doublet)));
  BOOST_TEST(refuses("link[2]", check(Faulty::link)));
  BOOST_TEST(refuses("singlet[0] is 2, but the gradient of its energy asks for -2", check(Faulty::singlet)));
  BOOST_TEST(refuses("singlet[0]", check(Faulty::time)));
  BOOST_TEST(refuses("two sites", check(Faulty::reach)));
  BOOST_TEST(refuses("force on E_y", check(Faulty::batches)));
}

BOOST_AUTO_TEST_CASE(the_laplacian_sums_by_parts_to_the_gradient_energy) {
  const auto f = detail::random_fields<BosonFields<>>(Geometry{5, 4, 6});
  const double sum = sum_over_sites(f.geometry(), [&](Site x) {
    return dot(f.phi[x], laplacian(f.u, f.phi, x)) + detail::DoubletGradientTerm{}.energy(f, x, 0);
  });
  BOOST_TEST(std::abs(sum) < 1e-10);
}

BOOST_AUTO_TEST_CASE(the_energy_is_gauge_invariant) {
  const Geometry box{5, 4, 6};
  const auto energy = [&](const Crowd& f) {
    return sum_over_sites(box, [&](Site x) { return crowded_action().energy(f, x, 0); });
  };
  const auto f = detail::random_fields<Crowd>(box);
  BOOST_TEST(std::abs(energy(gauge_transformed(f, Dice(2).rotations(box))) - energy(f)) < 1e-10);
}

template <detail::Turn turn, class Number>
void compare_packed_with_plain(const Geometry& box, double sin2_theta_w = 0) {
  const BosonCouplings bosons{.g2 = couplings.g2, .sin2_theta_w = sin2_theta_w};
  constexpr double dt = 0.05;
  constexpr double tolerance = 400 * std::numeric_limits<Number>::epsilon();
  const auto action = crowded_action(bosons);
  auto f = detail::random_fields<Crowd>(box, bosons.hypercharge());
  BosonMomenta<double, 2, 2> p(box, bosons.hypercharge());
  Dice dice(3);
  detail::FermionForce force(box, 2);
  force.current = dice.field<std::array<SU2Algebra<>, 3>>(box);
  if (f.b) force.current_y = dice.field<std::array<double, 3>>(box);
  for (HiggsField<>& on_doublet : force.yukawa) on_doublet = dice.field<HiggsMatrix<>>(box);
  detail::PackedBosons<Crowd, std::remove_const_t<decltype(action)>, Number> packed(box, action);
  packed.pack(f);
  packed.pack(p);
  for (int n = 0; n < 4; ++n) {
    if (n % 2 == 0) packed.kick({0, dt});  // the others come with the drift before them
    packed.kick(force, dt);
    packed.drift({turn, dt}, n % 2 == 0 ? std::optional(detail::Kick{0, dt}) : std::nullopt);
    for_each_site(box, [&](Site x) {
      detail::kick(p, action, f, 0, dt, x);
      for (const Axis j : axes) {
        p.e[j][x] -= dt * couplings.g2 * force.current[x][j];
        if (p.b) (*p.b)[j][x] -= dt * bosons.g2_y() * (*force.current_y)[x][j];
      }
      for (const int a : {0, 1}) p.doublet(a)[x] -= dt * force.yukawa[a][x];
    });
    for_each_site(box, [&](Site x) { detail::drift<turn>(f, p, dt, x); });
  }
  const Crowd fast = packed.fields();
  const auto violation = [&](Site x) { return largest_component(detail::boson_charge(f, p, bosons, x)); };
  BOOST_TEST(std::abs(packed.gauss_residue(nullptr) / sum_over_sites(box, violation).value - 1) < tolerance);
  detail::for_each_lattice<Crowd>(
      [&](const auto& /*name*/, const auto& a, const auto& b) { BOOST_TEST(distance(a, b) < tolerance); }, fast, f);
  const double kinetic = sum_over_sites(box, [&](Site x) { return detail::kinetic_energy(p, bosons, x); });
  const double rest = sum_over_sites(box, [&](Site x) { return action.energy(f, x, 0); });
  BOOST_TEST(std::abs(packed.kinetic_energy() / kinetic - 1) + std::abs(packed.static_energy(0) / rest - 1) <
             tolerance);
}

BOOST_AUTO_TEST_CASE(packed_moves_equal_plain_ones) {
  std::vector<Geometry> boxes = awkward_boxes();
  boxes.emplace_back(2, 3, 16);  // which any number of lanes divides
  for (const Geometry& box : boxes) {
    compare_packed_with_plain<detail::Turn::leapfrog, double>(box);
    compare_packed_with_plain<detail::Turn::exact, double>(box);
    compare_packed_with_plain<detail::Turn::exact, float>(box);
    compare_packed_with_plain<detail::Turn::leapfrog, double>(box, 0.3);
    compare_packed_with_plain<detail::Turn::exact, float>(box, 0.3);
  }
}

BOOST_AUTO_TEST_SUITE_END()
