// The field of hypercharge: its laws, its symmetries, its waves, and its anomaly.
#include "quenches.hpp"
#include "spinor_fields.hpp"
#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(hypercharge)
using namespace support;

const Model electroweak = with_hypercharge({});

template <System S>
Table full_table(S system, const Schedule& schedule = {.until = 2.1, .measure_every = 10}) {
  return table_of(std::move(system), schedule, HyperChernSimons{}, MagneticEnergy{}, Helicity{});
}

/// One with all the fields, after some steps.
HiggsStart stirred() {
  BosonicSystem system{electroweak, reference_start(), Leapfrog{0.05}};
  system.advance(30);
  return start_from(system);
}

/// H = c Σ_j |U_j(x) Φ(x+j) H_j†(x) − Φ(x)|² ρ(x), as a user would write it.
struct Drag {
  BosonCouplings bosons = electroweak.bosons;
  double c = 0.1;

  template <Scalar Real>
  [[nodiscard]] Real energy(const BosonFields<Real>& f, SiteOf<Real> x, double /*t*/) const {
    Real sum = 0;
    for (const Axis j : axes) sum += norm2(transport_from_ahead(f, f.phi[x + j], x, j) - f.phi[x]);
    return c * sum * norm2(f.phi[x]);
  }
  template <Scalar Real>
  void add_force(BosonForce<Real>& force, const BosonFields<Real>& f, SiteOf<Real> x, double /*t*/) const {
    const Real weight = c * norm2(f.phi[x]);
    for (const Axis j : axes) {
      const HiggsMatrix<Real> ahead = transport_from_ahead(f, f.phi[x + j], x, j);
      force.doublet[0] += weight * (ahead - f.phi[x]) - c * norm2(ahead - f.phi[x]) * f.phi[x] +
                          c * norm2(f.phi[x - j]) * (transport_from_behind(f, f.phi[x - j], x, j) - f.phi[x]);
      force.link[j] -= bosons.g2 * weight * vec(ahead * adjoint(f.phi[x]));
      force.b[j] += bosons.g2_y() * weight * vec(adjoint(f.phi[x]) * ahead).a3;
    }
  }
};

/// V = ρ² + Re φ⁰, which has a direction.
struct Tilted {
  template <Scalar Real>
  [[nodiscard]] static Real energy(const Scalars<1, 0, Real>& at, double /*t*/) {
    return norm2(at.doublet[0]) * norm2(at.doublet[0]) + at.doublet[0].q0;
  }
  template <Scalar Real>
  [[nodiscard]] static Scalars<1, 0, Real> gradient(const Scalars<1, 0, Real>& at, double /*t*/) {
    return {{4 * norm2(at.doublet[0]) * at.doublet[0] + HiggsMatrix<Real>::identity()}};
  }
};

BOOST_AUTO_TEST_CASE(a_term_that_keeps_it_works_and_what_breaks_it_is_refused_by_name) {
  const QuarticPotential quartic(electroweak.bosons);
  BOOST_CHECK_NO_THROW(check_force(Drag{}, electroweak.bosons));
  BOOST_TEST(refuses("force on b[0]", [] { check_force(Drag{{.sin2_theta_w = 0.2}}, electroweak.bosons); }));
  const Table table = full_table(BosonicSystem{electroweak, reference_start(), FourthOrder{0.02}, quartic, Drag{}});
  BOOST_TEST(largest(table.at("gauss")) < 1e-12);
  BOOST_TEST(std::abs(table.at("energy_bosons").back() / table.at("energy_bosons")[0] - 1) < 1e-5);

  BOOST_TEST(refuses("the term breaks hypercharge", [] { check_force(LongHop{}, electroweak.bosons); }));
  const auto warmed = [](auto... parts) {
    return [=] { thermal_start(BosonFields<>(Geometry{4}), electroweak, {0.1}, parts...); };
  };
  BOOST_TEST(refuses("further term 1 of the action breaks hypercharge", warmed(quartic, LongHop{})));
  BOOST_TEST(refuses("the potential breaks hypercharge", [] {
    return BosonicSystem{electroweak, reference_start(), Leapfrog{}, Tilted{}};
  }));

  const ComplexMatrix one = ComplexMatrix::Ones(1, 1);
  for (const auto& [name, block] : {std::pair{"up_hat", &FlavourMatrices::up_hat},
                                    {"down_hat", &FlavourMatrices::down_hat},
                                    {"electron_hat", &FlavourMatrices::electron_hat},
                                    {"neutrino_hat", &FlavourMatrices::neutrino_hat}}) {
    FlavourMatrices matrices{.up = one};
    matrices.*block = 0.1 * one;
    const Model model = with_hypercharge({.fermions = {.yukawa = yukawa_from(matrices)}});
    BOOST_TEST(refuses(name, [&] { return CoupledSystem{model, reference_start(), Probing{8}}; }));
  }
  BOOST_TEST(refuses("sin2_theta_w is 0", [] { return BosonicSystem{Model{}, stirred()}; }));
  BOOST_TEST(refuses("sin2_theta_w is 0", [] { return GradientFlow(BosonFields<>(Geometry{4}, true), {}); }));
  BOOST_TEST(refuses("no photon", [] { return MagneticEnergy{}(BosonicSystem{Model{}, reference_start()}); }));
  for (const double angle : {-0.1, 1.0, std::nan("")})
    BOOST_TEST(refuses("sin2_theta_w", [=] { return BosonicSystem{{{.sin2_theta_w = angle}}, reference_start()}; }));
  BOOST_TEST(refuses("Z mass", [] { return BosonicSystem{{{1, 0.5, 0.4, 0.99}}, reference_start()}; }));
}

/// run(dt) gives a table with rows at the same times.
template <class Run>
void check_gauss_and_energy(const Run& run) {
  std::vector<double> drift;
  for (const double dt : {0.04, 0.02}) {
    const Table table = run(dt, Schedule{.until = 0.42 * 4, .measure_every = std::llround(0.4 / dt)});
    BOOST_TEST(largest(table.at("gauss")) < 1e-11);
    BOOST_TEST(largest(table.at("N_cs_Y")) > 1e-6);
    std::vector<double> energy = table.at("energy_bosons");
    std::ranges::transform(energy, table.at("energy_fermions"), energy.begin(), std::plus{});
    drift.push_back(gap(energy, std::vector(energy.size(), energy[0])));
  }
  BOOST_TEST(std::abs(std::log2(drift[0] / drift[1]) - 2) < 0.15);
}

BOOST_AUTO_TEST_CASE(both_laws_of_gauss_hold_and_the_energy_drifts_as_dt_squared) {
  const BosonCouplings couplings = electroweak.bosons;
  const TwoDoubletQuench two(couplings, complex_quartics, complex_vacuum);
  check_gauss_and_energy([&](double dt, const Schedule& rows) {
    return full_table(quench_of(electroweak, singlet_start(), SingletQuench(couplings, {0.15, 0.3}),
                                {.delta_cp = 0.1, .c1 = 4}, Leapfrog{dt}),
                      rows);
  });
  check_gauss_and_energy([&](double dt, const Schedule& rows) {
    const Yukawa both = Yukawa::of_doublets({top_model().fermions.yukawa, Yukawa(0.2)});
    const auto bosons =
        quench_of({couplings, {.yukawa = both}}, two_doublet_start(), two, {.delta_12 = 0.2}, Leapfrog{dt});
    return full_table(CoupledSystem{bosons, Probing{32, 1}, {}, in_double()}, rows);
  });
  for (const Ensemble& ensemble : {Ensemble{Probing{32, 2}}, Ensemble{MaleFemale{40}}}) {
    check_gauss_and_energy([&](double dt, const Schedule& rows) {
      return full_table(CoupledSystem{electroweak, reference_start(), ensemble, StaggeredTime{dt}, in_double()}, rows);
    });
  }
}

BOOST_AUTO_TEST_CASE(the_phase_of_a_link_is_right_to_rounding) {
  Dice dice(1);
  for (int i = 0; i < 1000; ++i) {
    const double alpha = static_cast<float>(dice.uniform(-1, 1) * (i % 2 == 0 ? 7 : 300));
    const Complex<> exact{std::cos(alpha / 2), std::sin(alpha / 2)};
    const auto in_float = detail::half_phase(detail::Batch<float>(static_cast<float>(alpha)));
    BOOST_TEST(distance(detail::half_phase(alpha), exact) < 5e-16 * (1 + std::abs(alpha)));
    BOOST_TEST(distance(detail::get_lane<Complex<>, float>(in_float, 0), exact) < 3e-7 * (1 + std::abs(alpha)));
  }
}

BOOST_AUTO_TEST_CASE(float_follows_double) {
  const auto run = [](auto stepper) {
    return full_table(
        quench_of(electroweak, reference_start(), HiggsQuench(electroweak.bosons), {.delta_cp = 1}, stepper));
  };
  const Table rough = run(InFloat{Leapfrog{}});
  BOOST_TEST(largest(rough.at("gauss")) < 1e-4);
  const double off = gap(rough.at("energy_magnetic"), run(Leapfrog{}).at("energy_magnetic"));
  BOOST_TEST((off > 0 && off < 1e-2));
}

BOOST_AUTO_TEST_CASE(gauge_transformations_keep_the_observables_and_mirrors_reverse_the_odd_ones) {
  const HiggsStart start = stirred();
  const Geometry box = start.geometry();
  const auto run = [](const HiggsStart& from) {
    BosonicSystem system{electroweak, from, Leapfrog{0.05}};
    const ObservableTable spectra = boson_spectra(system).table();
    return std::pair(full_table(std::move(system), {.until = 2}), spectra);
  };
  const auto [table, spectra] = run(start);
  for (const auto& [other, sign] : {std::pair(gauge_transformed(start, Dice(1).rotations(box)), 1),
                                    {gauge_transformed(start, Dice(2).field<double>(box, 20)), 1},
                                    {image_of(start, MirrorImage::p), -1},
                                    {image_of(start, MirrorImage::cp), -1}}) {
    const auto [its_table, its_spectra] = run(other);
    BOOST_TEST(largest(its_table.at("gauss")) < 1e-12);
    for (const char* even : {"higgs2", "energy_bosons", "energy_magnetic"})
      BOOST_TEST(gap(its_table.at(even), table.at(even)) < 1e-10, even);
    for (const char* odd : {"N_cs", "N_cs_Y", "helicity"}) {
      BOOST_TEST(gap(its_table.at(odd), table.at(odd), sign) < 1e-10, odd);
      BOOST_TEST(largest(table.at(odd)) > 1e-6);
    }
    for (std::size_t shell = 1; sign > 0 && shell < spectra.rows.size(); ++shell)
      BOOST_TEST(gap(its_spectra.rows[shell], spectra.rows[shell]) < 1e-9);
  }
  for (const char* name : {"energy_magnetic", "helicity"}) {
    const std::vector<double> modes = spectra.column("modes");
    BOOST_TEST(std::abs(std::inner_product(modes.begin(), modes.end(), spectra.column(name).begin(), 0.0) -
                        table.at(name)[0]) < 1e-10);
  }
}

BOOST_AUTO_TEST_CASE(h_and_the_filter_are_covariant) {
  const Geometry box{3, 4, 5};
  Dice dice(3);
  const auto f = detail::random_fields<BosonFields<>>(box, true);
  const auto alpha = dice.field<double>(box, 5);
  BosonFields<> turned = f;
  detail::gauge_transform(turned, 1, alpha);
  const auto rotated = [&](SpinorField<1> psi) {
    for_each_site(box, [&](Site x) {
      auto& [plus, minus] = psi[x].singlet[0];
      for (TwoSpinor<>* part : {&plus, &minus}) *part = exponential(SU2Algebra<>{0, 0, alpha[x] / 2}) * *part;
    });
    return psi;
  };
  const auto psi = dice.field<WilsonFermion<1>>(box);
  const DiracOperator h(top_model().fermions);
  BOOST_TEST(distance(apply_h(turned, h, rotated(psi)), rotated(apply_h(f, h, psi))) < 1e-13);
  BOOST_TEST(distance(filtered(turned, rotated(psi)), rotated(filtered(f, psi))) < 1e-13);
}

BOOST_AUTO_TEST_CASE(mirror_pairs_cancel_with_fermions_that_act_back) {
  for (const auto& [model, image] :
       {std::pair(electroweak, MirrorImage::p), {with_hypercharge(top_model()), MirrorImage::cp}}) {
    const auto run = [&of = model](MirrorImage mirror) {
      return full_table(
          CoupledSystem{of, image_of(reference_start(), mirror), image_of(Probing{32, 1}, mirror), {}, in_double()});
    };
    const Table plain = run(MirrorImage::none);
    const Table mirrored = run(image);
    for (const char* odd : {"N_f", "N_cs_Y", "helicity"})
      BOOST_TEST(gap(plain.at(odd), mirrored.at(odd), -1) < 1e-9 * largest(plain.at(odd)) + 1e-13, odd);
  }
}

BOOST_AUTO_TEST_CASE(a_small_angle_gives_the_theory_without_it) {
  // A box holds no net hypercharge at any angle, so the start must have none.
  HiggsStart neutral = reference_start({3, 3, 4});
  project_onto_gauss_law(neutral, {.sin2_theta_w = 1e-10});
  neutral.e.reset();
  neutral.b_dot.reset();
  const auto run = [&](double angle) {
    const Model model{{.sin2_theta_w = angle}, top_model().fermions};
    return table_of(CoupledSystem{model, neutral, Exact{}, {}, in_double()}, {.until = 1});
  };
  const Table without = run(0);
  const Table with = run(1e-10);
  for (const char* name : {"higgs2", "N_cs", "N_f"}) BOOST_TEST(gap(with.at(name), without.at(name)) < 1e-8, name);
}

/// A standing wave of W³ and B, with these shares, along z and polarised along x.
BOOST_AUTO_TEST_CASE(the_z_has_its_mass_and_the_photon_has_none) {
  const BosonCouplings couplings{.am_h = 1, .sin2_theta_w = 0.3};
  const Geometry box{2, 3, 8};
  const double sine = std::sqrt(0.3);
  const double cosine = std::sqrt(0.7);
  const double g = std::sqrt(couplings.g2);
  for (const bool photon : {true, false}) {
    constexpr double size = 1e-5;
    auto f = uniform_vacuum<BosonFields<>>(box, couplings, QuarticPotential(couplings));
    for_each_site(box, [&](Site x) {
      const double wave = size * std::cos(pi * x[axis_z] / 4);
      f.u[axis_x][x] = exponential(SU2Algebra<>{0, 0, g / 2 * (photon ? sine : cosine) * wave});
      (*f.b)[axis_x][x] = g * sine / cosine * (photon ? cosine : -sine) * wave;
    });
    BOOST_TEST(std::abs(photon_field(f, couplings)[axis_x][box.site(0)] / size - (photon ? 1 : 0)) < 1e-9);
    BosonicSystem system{{couplings}, HiggsStart(f, BosonMomenta<>(box, true)), FourthOrder{0.02}};
    system.advance(400);
    const double k2 = 4 * std::pow(std::sin(pi / 8), 2);
    const double omega = std::sqrt(k2 + (photon ? 0 : std::pow(0.5 / cosine, 2)));
    const Site origin = box.site(0);
    BOOST_TEST(std::abs((*system.fields().b)[axis_x][origin] / (*f.b)[axis_x][origin] - std::cos(8 * omega)) < 1e-6);

    // The wave is k = ±π/4 with one polarisation, in the shell of those two momenta.
    const BosonSpectra spectra = boson_spectra(system);
    const double amplitude2 = size * size * static_cast<double>(box.volume()) / 8;
    const double n = amplitude2 * omega * std::abs(std::sin(16 * omega)) / 2;
    BOOST_TEST(std::abs((photon ? spectra.photon : spectra.z_transverse).n[1] / n - 1) < 1e-4);
    BOOST_TEST((photon ? spectra.z_transverse : spectra.photon).n[1] + spectra.w_transverse.n[1] < 1e-6 * n);
    const double magnetic = photon ? 2 * amplitude2 * k2 * std::pow(std::cos(8 * omega), 2) : 0;
    BOOST_TEST(std::abs(MagneticEnergy{}(system)-magnetic) < 1e-5 * amplitude2);
  }
}

/// B = b(t) (sin kz, cos kz, 0).
struct Helix {
  [[nodiscard]] static Geometry geometry() { return {3, 3, 16}; }
  [[nodiscard]] const Model& model() const { return with; }
  [[nodiscard]] static double duration() { return 12; }
  static void fill(double t, BosonFields<>& fields) {
    const double b = 0.4 * std::pow(std::sin(pi / 2 * t / duration()), 2);
    for_each_site(geometry(), [&](Site x) {
      (*fields.b)[axis_x][x] = b * std::sin(pi * x[axis_z] / 8);
      (*fields.b)[axis_y][x] = b * std::cos(pi * x[axis_z] / 8);
    });
  }

  Model with = electroweak;
};

BOOST_AUTO_TEST_CASE(a_helical_field_has_the_chern_simons_number_of_the_continuum) {
  BosonFields<> f(Helix::geometry(), true);
  Helix::fill(Helix::duration(), f);
  constexpr double k = pi / 8;
  const double continuum = -0.4 * 0.4 * k * static_cast<double>(f.geometry().volume()) / (16 * pi * pi);
  BOOST_TEST(std::abs(hyper_chern_simons(f) / continuum - 1) < std::pow(k, 4) / 20);
}

BOOST_AUTO_TEST_CASE(a_helical_field_makes_right_handed_fermions) {
  DrivenSystem system{Helix{}, Exact{}, Leapfrog{}};
  const auto charges = system.track_charges<1>("charges", {Charge("u_R") + Charge("d_R"), Charge("u_L")});
  system.advance(120);
  const double n_cs_y = HyperChernSimons{}(system);
  BOOST_TEST(std::abs(n_cs_y / (-144 * pi / 8 * 0.16 / (16 * pi * pi)) - 1) < 0.002);
  BOOST_TEST(system.fermion_number() > 1e-3);  // the example hypermagnetic has the box that the anomaly needs
  BOOST_TEST(gap(system.estimate(charges).mean, {system.fermion_number(), 0}) < 1e-5);
}

/// The SU(2) field U = H of the same helix.
struct DoubletHelix : Helix {
  static void fill(double t, BosonFields<>& fields) {
    BosonFields<> hyper(geometry(), true);
    Helix::fill(t, hyper);
    fields.u = detail::BosonView(hyper).hyper_links();
  }
};

BOOST_AUTO_TEST_CASE(singlets_in_it_are_doublets_in_the_same_links_with_the_opposite_number) {
  Model model = with_filter(electroweak);
  model.fermions.singlet_wilson = SingletWilson::same;
  const auto end_of = [](auto background, const Integrator& integrator) {
    DrivenSystem system{background, Probing{64, 2}, integrator, in_double()};
    track_particles(system, 60);
    system.advance(60);
    const ObservableTable totals = particle_spectrum(system).totals();
    return std::vector{system.fermion_number(), system.bare_fermion_number(), totals.column("N_f_particles")[0]};
  };
  for (const Integrator& integrator : {Integrator{Leapfrog{}}, Integrator{StaggeredTime{}}}) {
    const std::vector<double> of_singlets = end_of(Helix{model}, integrator);
    for (const double number : of_singlets) BOOST_TEST(std::abs(number) > 1e-7);
    BOOST_TEST(gap(of_singlets, end_of(DoubletHelix{{model}}, integrator), -1) < 1e-10);
  }
}

BOOST_AUTO_TEST_CASE(passes_ranks_and_threads_change_no_digit) {
  const Model model = with_hypercharge(top_model());
  const BosonicSystem bosons{model, reference_start({10, 9, 12}), Leapfrog{}};
  const auto run = [&](const Resources& resources) {
    DrivenSystem system{bosons, Probing{32, 3}, Leapfrog{}, resources};
    return csv_of(system, {.until = 0.5, .measure_every = 5}, Helicity{});
  };
  const std::string expected = run({});
  const Threads team(3);
  BOOST_TEST(run(budget_for(0.4, footprint(bosons.geometry(), model, Probing{32, 3}, Leapfrog{}, false))) == expected);
  const auto coupled = [&](const std::shared_ptr<const Ranks>& ranks) {
    return full_table(CoupledSystem{model, reference_start(), Probing{32, 2}, {}, {Precision::float64, {}, ranks}});
  };
  for (const Table& table : ThreadRanks::run(2, coupled)) {
    BOOST_TEST(gap(table.at("helicity"), coupled(std::make_shared<const Ranks>()).at("helicity")) < 1e-11);
    BOOST_TEST(largest(table.at("gauss")) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_quench_is_drawn_without_any_net_charge) {
  const Model model{{.am_h = coarse.am_h, .sin2_theta_w = 0.223}};
  for (const Geometry& box : {coarse_box(), Geometry{2}}) {  // the second has the constant mode alone
    HiggsStart start = tachyonic_start(box, model, 3);
    const HiggsField<> drawn = start.pi[0];
    project_onto_gauss_law(start, model.bosons);
    BOOST_TEST(distance(start.pi[0], drawn) < 1e-14);
  }
  HiggsStart charged = tachyonic_start(coarse_box(), {coarse}, 3);
  const HiggsField<> drawn = charged.pi[0];
  project_onto_gauss_law(charged, model.bosons);
  BOOST_TEST(distance(charged.pi[0], drawn) > 1e-4);
}

BOOST_AUTO_TEST_CASE(the_vacuum_stays_unless_the_ensemble_has_an_electric_charge) {
  const Geometry box{4};
  const Model model = with_hypercharge(one_family_model({.yukawa = 0.5}));
  const double v = std::sqrt(model.bosons.vacuum_rho());
  const HiggsStart vacuum{HiggsField<>(box, {v}), HiggsField<>(box), v};
  const Table table = full_table(CoupledSystem{model, vacuum, Exact{}, Leapfrog{}});
  BOOST_TEST(std::abs(table.at("higgs2").back() - 1) + largest(table.at("energy_magnetic")) < 1e-4);
  BOOST_TEST(refuses("points one way", [&] { return CoupledSystem{model, vacuum, MaleFemale{8}}; }));
}

BOOST_AUTO_TEST_CASE(a_heat_bath_gives_it_two_more_degrees_of_freedom_and_cooling_leaves_a_photon) {
  const Geometry box{10};
  const Model model{{.am_h = 1, .sin2_theta_w = 0.3}};
  constexpr double temperature = 0.02;  // so that the photon is a free field
  BosonicSystem system{model, thermal_start(box, model, {.temperature = temperature, .dt = 0.05}), Leapfrog{0.05}};
  BOOST_TEST(system.gauss_residue() < 1e-12);
  double kinetic = 0;
  double magnetic = 0;
  for (int sample = 0; sample < 20; ++sample) {
    system.advance(17);
    kinetic += sum_over_sites(box, [&](Site x) { return detail::kinetic_energy(system.momenta(), model.bosons, x); });
    magnetic += MagneticEnergy{}(system);
  }
  // One draw has 12 V degrees of freedom, and so an energy within 1% of the mean.
  BOOST_TEST(std::abs(kinetic / (20 * 1000 * temperature) / 6 - 1) < 0.04);
  BOOST_TEST(std::abs(magnetic / (20 * 1000 * temperature) - 1) < 0.1);

  // A helical photon field has N_cs = N_cs_Y, and hardly flows.
  const Geometry line{2, 2, 24};
  auto f = uniform_vacuum<BosonFields<>>(line, model.bosons, QuarticPotential(model.bosons));
  for_each_site(line, [&](Site x) {
    (*f.b)[axis_x][x] = 0.2 * std::sin(pi * x[axis_z] / 12);
    (*f.b)[axis_y][x] = 0.2 * std::cos(pi * x[axis_z] / 12);
  });
  const CooledTopology cooled = cooled_topology(BosonicSystem{model, HiggsStart(f, BosonMomenta<>(line))}, 15);
  BOOST_TEST(cooled.chern_simons_y < -2e-4);
  BOOST_TEST(std::abs(cooled.chern_simons / cooled.chern_simons_y - 1) < 0.03);
}

BOOST_AUTO_TEST_CASE(it_lowers_the_sphaleron_and_its_path_ends_in_vacua, *boost::unit_test::label("slow")) {
  const Geometry box{16};
  const BosonCouplings couplings = standard_model_bosons(0.778);
  const SphaleronSaddle saddle = find_saddle(box, couplings);
  const double fall = 1 - saddle.energy / find_saddle(box, {couplings.am_h, couplings.mh_over_mw, couplings.g2}).energy;
  BOOST_TEST((fall > 0.005 && fall < 0.012), fall);
  const BosonicSystem pushed{{couplings}, saddle.start(0.1)};
  BOOST_TEST(std::abs(pushed.boson_energy() / (saddle.energy * saddle.energy_unit()) - 1.01) < 1e-3);

  PrescribedSystem path{SaddlePath(saddle, {}, {.transitions = 2, .duration = 7.78})};
  for (const int done : {0, 1, 2}) {
    const auto energy = [&] {
      return sum_over_sites(box, [&](Site x) { return path.action().energy(path.fields(), x, 0); });
    };
    BOOST_TEST(energy() < 1e-9);
    BOOST_TEST(std::abs(path.chern_simons() - done) <= 0.03 * done);
    if (done == 2) break;
    path.advance(50);
    BOOST_TEST(std::abs(energy() / (saddle.energy * saddle.energy_unit()) - 1) < 0.01);
    path.advance(50);
  }
}

BOOST_AUTO_TEST_SUITE_END()
