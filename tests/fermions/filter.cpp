// The filtered fermion number, and charges by name.
#include "spinor_fields.hpp"
#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(filter)
using namespace support;

BOOST_AUTO_TEST_CASE(it_keeps_long_waves_and_removes_the_doublers) {
  const Geometry box{3, 4, 15};
  for (const std::array k : {std::array{pi / 3, pi / 4, pi / 15}, {pi, -pi / 4, pi / 5}, {pi / 3, 3 * pi / 4, -pi}}) {
    const auto wave = [&](double size) {
      return make_lattice(box, [&](Site x) {
        const std::complex z = size * std::polar(1.0, k[0] * x[axis_x] + k[1] * x[axis_y] + k[2] * x[axis_z]);
        WilsonFermion<1> psi;
        psi.doublet[0].plus.s1.up = psi.singlet[0].minus.s0.down = {z.real(), z.imag()};
        return psi;
      });
    };
    double expected = 1;
    for (const double k_j : k) expected *= 1 - std::pow(std::sin(k_j / 2), 4);
    BOOST_TEST(distance(filtered(BosonFields<>(box), wave(1)), wave(expected)) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(it_is_the_default_where_left_and_right_differ) {
  const auto ends = [](const Model& model) {
    DrivenSystem system{short_sphaleron(Geometry{4}, model), Probing{16}};
    system.advance(70);
    return std::pair(system.fermion_number(), system.bare_fermion_number());
  };
  const auto [uniform, uniform_bare] = ends(one_family_model({.yukawa = 0.3}));
  BOOST_TEST(uniform == uniform_bare);
  const auto [top, top_bare] = ends(top_model());
  BOOST_TEST(std::abs(top - top_bare) > 1e-4);
  BOOST_TEST(ends(with_filter(top_model())).first == top);
  const auto [paper, paper_bare] = ends(as_in_paper(top_model()));
  BOOST_TEST(paper == paper_bare);
}

BOOST_AUTO_TEST_CASE(the_bare_number_and_its_error_are_those_of_a_run_without_it) {
  Model unfiltered = top_model();
  unfiltered.fermions.fermion_number = FermionCount::bare;
  DrivenSystem with{short_sphaleron(Geometry{4}, top_model()), Probing{16}};
  DrivenSystem without{short_sphaleron(Geometry{4}, unfiltered), Probing{16}};
  with.advance(70);
  without.advance(70);
  BOOST_TEST(with.bare_fermion_number() == without.fermion_number());
  BOOST_TEST(with.bare_fermion_number_error() == without.fermion_number_error());
  BOOST_TEST(with.bare_fermion_number_error() != with.fermion_number_error());
}

BOOST_AUTO_TEST_CASE(every_ensemble_and_integrator_estimates_the_exact_sum) {
  const auto sphaleron = short_sphaleron(Geometry{6}, with_filter(one_family_model({.yukawa = 0.5})));
  BOOST_TEST(check_against_exact(sphaleron, 70, {{Probing{256, 8}, 0.02}, {MaleFemale{600}, 0.15}}) > 0.2);
}

BOOST_AUTO_TEST_CASE(its_density_adds_up_to_it) {
  const auto check = [](auto system) {
    system.advance(12);
    const Lattice<double> density = system.fermion_number_density();
    BOOST_TEST(std::abs(system.fermion_number() - system.bare_fermion_number()) > 1e-5);
    BOOST_TEST(std::abs(std::reduce(density.values().begin(), density.values().end()) - system.fermion_number()) <
               1e-11);
  };
  check(CoupledSystem{top_model(), reference_start(), Probing{32}, Leapfrog{}, in_double()});
  check(CoupledSystem{with_filter({}), reference_start(), Probing{32}, StaggeredTime{}, in_double()});
}

BOOST_AUTO_TEST_CASE(passes_ranks_and_threads_change_no_digit) {
  Model model = top_model();
  model.fermions.yukawa = with_three_colours(model.fermions.yukawa);
  const BosonicSystem bosons{model, reference_start({10, 9, 12}), Leapfrog{}};
  const auto run = [&](const Resources& resources) {
    DrivenSystem system{bosons, Probing{32, 3}, Leapfrog{}, resources};
    return csv_of(system, {.until = 0.5, .measure_every = 5, .totals_only = true}, BareFermionNumber{}, BaryonNumber{},
                  LeptonNumberError{});
  };
  const std::string expected = run({});
  const Resources tight = budget_for(0.4, footprint(bosons.geometry(), model, Probing{32, 3}, Leapfrog{}, false));
  BOOST_TEST(footprint(bosons.geometry(), model, Probing{32, 3}, Leapfrog{}, false, tight).passes > 2);
  for (const std::string& table : ThreadRanks::run(2, [&](const std::shared_ptr<const Ranks>& ranks) {
         return run({.memory_gb = tight.memory_gb, .ranks = ranks});
       }))
    BOOST_TEST(table == expected);
  const Threads team(3);
  BOOST_TEST(run(tight) == expected);
  BOOST_TEST(run({}) == expected);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(charges)
using namespace support;

Charge sum_of(std::initializer_list<const char*> names) {
  Charge sum = 0 * Charge("u_L");
  for (const std::string name : names) sum = sum + Charge(name + "_L") + Charge(name + "_R");
  return sum;
}

/// The change of each charge in a short sphaleron, and then N_f, B and L.
template <int n>
std::vector<double> made_in_sphaleron(const Model& model, const std::vector<Charge>& charges) {
  DrivenSystem system{short_sphaleron(Geometry{4}, model), Exact{}, Leapfrog{}, in_double()};
  const TrackedMeasurement tracked = system.template track_charges<n>("charges", charges);
  BOOST_TEST(largest(system.estimate(tracked).mean) < 1e-10);
  system.advance(60);
  std::vector<double> made = system.estimate(tracked).mean;
  made.insert(made.end(), {system.fermion_number(), system.baryon_number(), system.lepton_number()});
  return made;
}

BOOST_AUTO_TEST_CASE(quarks_and_leptons_add_up_to_b_and_l) {
  const std::vector both{sum_of({"u", "d"}), sum_of({"e", "nu_e"})};
  for (Model model : {Model{}, top_model(), as_in_paper(top_model())}) {
    const auto one_colour = made_in_sphaleron<1>(model, both);
    BOOST_TEST(std::abs(one_colour[2]) > 1e-3);
    BOOST_TEST(gap({one_colour[0], one_colour[1]}, {one_colour[2], one_colour[2]}) < 1e-10);
    model.fermions.yukawa = with_three_colours(model.fermions.yukawa);
    const auto three = made_in_sphaleron<2>(model, both);
    BOOST_TEST(gap({three[0] / 3, three[1]}, {three[3], three[4]}) < 1e-10);
  }
}

/// At r = 0 nothing but its own Yukawa coupling can make a right-handed fermion, and a mass joins it to its own
/// left-handed partner.
BOOST_AUTO_TEST_CASE(each_name_is_that_of_its_mass) {
  const Geometry box{2};
  BosonFields<> f(box);
  const auto phi = Dice(1).value<HiggsMatrix<>>();
  f.phi = HiggsField<>(box, phi);
  const std::array<std::vector<double>, 4> masses{{{10, 20}, {30, 40}, {50, 60}, {70, 80}}};
  const Yukawa yukawa = with_three_colours(yukawa_from(FlavourSpectrum{masses[0], masses[1], masses[2], masses[3]}));
  const auto psi = Dice(2).value<WilsonFermion<4>>();
  double norm = 0;
  for (const std::string name : {"u", "d", "e", "nu_e", "c", "s", "mu", "nu_mu"}) {
    const Species left = species_named(name + "_L");
    const WilsonFermion<4> right = project(species_named(name + "_R"), yukawa, phi, psi);
    const WilsonFermion<4> mixed = detail::yukawa_term(yukawa, 0, phi, right);
    BOOST_TEST(distance(project(left, yukawa, phi, mixed), mixed) < 1e-14, name);
    BOOST_TEST(std::abs(higgs_vev_gev * std::sqrt(dot(mixed, mixed) / dot(right, right) / norm2(phi)) -
                        masses[static_cast<int>(left.flavour)][left.generation]) < 1e-11,
               name);
    norm += dot(right, psi) + dot(project(left, yukawa, phi, psi), psi);
  }
  BOOST_TEST(std::abs(norm / dot(psi, psi) - 1) < 1e-14);
}

BOOST_AUTO_TEST_CASE(a_sphaleron_makes_left_handed_fermions_and_a_mass_turns_some_over) {
  const std::vector species{Charge("u_L") + Charge("d_L"), Charge("u_R"), Charge("d_R"),
                            Charge("e_L") + Charge("nu_e_L")};
  const auto massless = made_in_sphaleron<1>({}, species);
  BOOST_TEST(gap({massless[0], massless[1], massless[2], massless[3]}, {massless[4], 0, 0, massless[4]}) < 1e-10);
  const std::vector<double> mass{100};
  const auto heavy_up =
      made_in_sphaleron<1>({.fermions = {.yukawa = yukawa_from(FlavourSpectrum{.up = mass})}}, species);
  BOOST_TEST(std::abs(heavy_up[1]) > 1e-4);
  BOOST_TEST(std::abs(heavy_up[2]) < 1e-10);
}

BOOST_AUTO_TEST_CASE(mistakes_are_refused_by_name) {
  for (const char* name : {"", "t", "top_L", "t_l"})
    BOOST_TEST(refuses("no fermion is named", [&] { return Charge(name); }));
  DrivenSystem system{short_sphaleron(Geometry{4}, top_model()), Probing{8}};
  BOOST_TEST(refuses("generation 3", [&] { system.track_charges<1>("top", {Charge("t_L")}); }));
}

BOOST_AUTO_TEST_SUITE_END()
