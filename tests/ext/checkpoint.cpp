#include <ewlat/ext/checkpoint.hpp>
#include <fstream>

#include "quenches.hpp"
#include "spinor_fields.hpp"

BOOST_AUTO_TEST_SUITE(checkpoints)
using namespace support;

// HDF5 keeps some of its own objects open after it meets damage, and would complain of them at exit.
[[maybe_unused]] const herr_t no_clean_up = H5dont_atexit();

/// A system that is saved at each pause, and replaced by a new one that loads the file, must write the same table.
template <class Make>
void survives_restarts(const Make& make, auto... own) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  auto unbroken = make();
  const std::string expected = csv_of(unbroken, {.until = 0.63, .measure_every = 4}, own...);

  std::string table;
  int starts = 0;
  for (bool finished = false; !finished; ++starts) {
    auto system = make();
    if (starts > 0) load_checkpoint(file, system);
    finished = true;
    const auto stop_off_a_row = [&](double) { return finished = system.step() % 4 == 0; };
    const std::string part = csv_of(system, {0.63, 4, stop_off_a_row, 7}, own...);
    table += starts == 0 ? part : part.substr(part.find('\n') + 1);
    save_checkpoint(file, system, "some notes");
  }
  BOOST_TEST(starts > 2);
  BOOST_TEST(table == expected);
  BOOST_TEST(checkpoint_notes(file) == "some notes");
}

BOOST_AUTO_TEST_CASE(every_system_goes_on_to_the_last_digit) {
  const Model model = one_family_model({.yukawa = 0.2});
  const BosonicSystem bosons{model, reference_start(), Leapfrog{0.1}};
  survives_restarts([&] { return BosonicSystem{bosons}; });
  survives_restarts([&] { return PrescribedSystem{short_sphaleron({4, 5, 6}), 0.1}; });
  survives_restarts([&] { return DrivenSystem{short_sphaleron({4, 5, 6}), Probing{16, 3}, StaggeredTime{0.1}}; });
  survives_restarts([&] { return CoupledSystem{model, reference_start(), Probing{16}, Leapfrog{0.1}, in_double()}; });
  survives_restarts([&] { return CoupledSystem{model, reference_start(), MaleFemale{5}, StaggeredTime{0.1}}; });
  const Model coloured{.fermions = {.yukawa = with_three_colours(Yukawa(0.2))}};
  survives_restarts(
      [&] {
        return CoupledSystem{coloured, reference_start(), Probing{32}, StaggeredTime{0.1}};
      },
      BaryonNumber{}, LeptonNumberError{});

  survives_restarts([&] { return CoupledSystem{top_model(), reference_start(), Probing{16}}; }, BareFermionNumber{});
  const BosonicSystem heavy{top_model(), reference_start(), Leapfrog{0.1}};
  const Resources half = budget_for(0.5, DrivenSystem{heavy, Probing{32}}.footprint());
  survives_restarts([&] { return DrivenSystem{heavy, Probing{32}, Leapfrog{0.1}, half}; }, BareFermionNumber{});

  const Footprint whole = footprint(bosons.geometry(), model, MaleFemale{40}, StaggeredTime{0.1}, false);
  const Resources tight = budget_for(0.5, whole);
  BOOST_TEST(footprint(bosons.geometry(), model, MaleFemale{40}, StaggeredTime{0.1}, false, tight).passes > 1);
  survives_restarts([&] { return DrivenSystem{bosons, MaleFemale{40}, StaggeredTime{0.1}, tight}; });
}

BOOST_AUTO_TEST_CASE(so_do_warm_fermions_which_need_not_start_for_that) {
  Model model = top_model();
  model.fermion_temperature = 0.3;
  const BosonicSystem bosons{model, linked_start(), Leapfrog{0.1}};
  const Resources half = budget_for(0.5, DrivenSystem{bosons, Probing{32}}.footprint());
  survives_restarts([&] { return DrivenSystem{bosons, Probing{32}, Leapfrog{0.1}, half}; });
  int made = 0;  // the first two load nothing
  survives_restarts([&] { return CoupledSystem{bosons, Probing{16}, {}, {.awaits_checkpoint = ++made > 2}}; });
  BOOST_TEST(refuses("load one", [&] { DrivenSystem(bosons, Exact{}, {}, {.awaits_checkpoint = true}).advance(); }));

  const Scratch folder;
  save_checkpoint(folder.path / "warm.h5", DrivenSystem{bosons, Probing{16}});
  DrivenSystem colder{BosonicSystem{top_model(), linked_start(), Leapfrog{0.1}}, Probing{16}};
  BOOST_TEST(refuses("fermion_temperature = 0.3", [&] { load_checkpoint(folder.path / "warm.h5", colder); }));
}

BOOST_AUTO_TEST_CASE(so_do_more_scalars_and_other_steppers) {
  const auto crowd = [](auto stepper) { return BosonicSystem{Model{}, crowd_start(), stepper, Tangle{}, LongHop{}}; };
  survives_restarts([&] { return crowd(FourthOrder{0.1}); });
  survives_restarts([&] { return CoupledSystem{crowd(Leapfrog{0.1}), Probing{16}, Leapfrog{0.1}}; });
  const auto riding = [&](const Resources& resources) {
    return DrivenSystem{crowd(Leapfrog{0.1}), Probing{32}, Leapfrog{0.1}, resources};
  };
  survives_restarts([&] { return riding(budget_for(0.5, riding({}).footprint())); });
}

template <Stepper S>
auto two_doublets_with(const CpOddCouplings& theta, S stepper, double quench_time = 0.4, double second_yukawa = 0.2) {
  const Model model{.fermions = {.yukawa = Yukawa::of_doublets({Yukawa(0.1), Yukawa(second_yukawa)})}};
  return quench_of(model, two_doublet_start(), TwoDoubletQuench({}, complex_quartics, complex_vacuum, quench_time),
                   theta, stepper);
}

BOOST_AUTO_TEST_CASE(so_do_a_cp_odd_term_and_bosons_in_float) {
  survives_restarts([&] { return two_doublets_with({1, 2}, InFloat{Leapfrog{0.1}}); });
  survives_restarts([&] {
    return CoupledSystem{two_doublets_with({1, 2}, Leapfrog{0.1}), image_of(Probing{16}, MirrorImage::cp),
                         StaggeredTime{0.1}};
  });
}

BOOST_AUTO_TEST_CASE(declared_couplings_must_agree) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  const auto coupled = [](auto bosons, MirrorImage image = MirrorImage::none) {
    return CoupledSystem{std::move(bosons), image_of(Probing{8}, image), Leapfrog{}};
  };
  const auto refuses_with = [&](const std::string& words, auto system) {
    return refuses(words, [&] { load_checkpoint(file, system); });
  };
  save_checkpoint(file, coupled(two_doublets_with({1}, Leapfrog{})));
  BOOST_TEST(refuses_with("delta_cp = 1, and this one has 2", coupled(two_doublets_with({2}, Leapfrog{}))));
  BOOST_TEST(refuses_with("delta_12 = 0, and this one has 3", coupled(two_doublets_with({1, 3}, Leapfrog{}))));
  BOOST_TEST(refuses_with("nonzero_couplings", coupled(two_doublets_with({}, Leapfrog{}))));
  BOOST_TEST(refuses_with("quench_time", coupled(two_doublets_with({1}, Leapfrog{}, 0.5))));
  BOOST_TEST(refuses_with("yukawa_right_2", coupled(two_doublets_with({1}, Leapfrog{}, 0.4, 0.3))));
  BOOST_TEST(refuses_with("boson_precision", coupled(two_doublets_with({1}, InFloat{Leapfrog{}}))));
  BOOST_TEST(refuses_with("fermion_image", coupled(two_doublets_with({1}, Leapfrog{}), MirrorImage::p)));
}

struct Tracked {
  std::string name;
  std::vector<double> FermionEstimate::*part;
  double operator()(const System auto& system) const { return (system.estimate({"bilinears"}).*part)[2]; }
};

BOOST_AUTO_TEST_CASE(so_does_a_tracked_measurement_in_several_passes) {
  const auto make = [](const Resources& resources, Index size = 3) {
    DrivenSystem system{short_sphaleron({4, 5, 6}), Probing{32, 3}, Leapfrog{0.1}, resources};
    system.track<1>("bilinears", size, three_bilinears({}));
    return system;
  };
  const Resources tight = budget_for(0.35, make({}).footprint());
  BOOST_TEST(make(tight).footprint().passes > 2);
  survives_restarts([&] { return make(tight); }, Tracked{"mean", &FermionEstimate::mean},
                    Tracked{"error", &FermionEstimate::error});

  const Scratch folder;
  save_checkpoint(folder.path / "state.h5", make({}));
  auto other = make({}, 4);
  BOOST_TEST(refuses("size_of_bilinears = 3", [&] { load_checkpoint(folder.path / "state.h5", other); }));
}

void remove_from(const std::filesystem::path& file, const std::string& name) {
  const detail::Hdf5Id opened(H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT));
  BOOST_REQUIRE(H5Ldelete(opened.get(), name.c_str(), H5P_DEFAULT) >= 0);
}

/// A background that has gained a parameter.
struct Labelled : HandmadeSphaleron {
  [[nodiscard]] std::array<std::tuple<const char*, double, double>, 1> parameters() const {
    return {{{"twist", twist, 0.5}}};
  }
  double twist;
};

BOOST_AUTO_TEST_CASE(an_absent_parameter_has_the_value_that_release_1_gave_it) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  const auto make = [](double wilson_r) {
    return CoupledSystem{as_in_paper({}, wilson_r), reference_start({2, 3, 2}),
                         Probing{.members = 8, .replicas = 2, .mirrored_sky = false}, Leapfrog{0.05}};
  };
  auto saved = make(1);
  saved.advance(3);
  save_checkpoint(file, saved);
  for (const char* name : {"dt", "am_h", "mh_over_mw", "g2", "sin2_theta_w", "wilson_r", "opposite_singlet_wilson",
                           "mirrored_sky", "counterterm", "staggered", "precision", "draws", "colours",
                           "improved_dirac", "filtered_fermion_number", "yukawa_right"})
    remove_from(file, std::string("parameters/") + name);
  auto loaded = make(1);
  load_checkpoint(file, loaded);
  BOOST_TEST(csv_of(loaded, {.until = 0.2}) == csv_of(saved, {.until = 0.2}));
  auto other = make(0.5);
  BOOST_TEST(refuses("it has wilson_r = 1, and this one has 0.5", [&] { load_checkpoint(file, other); }));
  for (const auto& [name, values, when_absent] : engine_of(saved).parameters())
    BOOST_TEST((when_absent || detail::stored_default(name) || name == "counterterm"), name);

  const auto twisted = [](double twist) {
    return PrescribedSystem{Labelled{short_sphaleron(Geometry{4}), twist}, 0.1};
  };
  save_checkpoint(file, twisted(0.5));
  remove_from(file, "parameters/twist");
  auto same = twisted(0.5);
  BOOST_CHECK_NO_THROW(load_checkpoint(file, same));
  auto changed = twisted(2);
  BOOST_TEST(refuses("twist = 0.5", [&] { load_checkpoint(file, changed); }));
}

BOOST_AUTO_TEST_CASE(a_checkpoint_of_format_2_goes_on_to_the_table_of_its_release) {
  const auto sample = data_folder / "format-2" / "library";
  const Model model = one_family_model({.am_h = 1, .yukawa = 0.5, .dirac = DiracStencil::plain});
  CoupledSystem system{model, tachyonic_start({3, 2, 2}, model, 1), Probing{8, 2}, {}, in_double()};
  load_checkpoint(sample / "checkpoint.h5", system);
  BOOST_TEST(system.step() == 20);
  const Table found = table_of(std::move(system), {.until = 4, .measure_every = 10});
  const Table expected = read_table(std::ifstream(sample / "expected.csv"));
  BOOST_TEST(expected.size() == 6);
  for (const auto& [column, values] : expected)
    BOOST_TEST(gap(found.at(column), {values.end() - 3, values.end()}) < 1e-8, column);
}

BOOST_AUTO_TEST_CASE(the_counterterm_must_agree) {
  const Scratch folder;
  const Model model = one_family_model({.yukawa = 0.3});
  save_checkpoint(folder.path / "state.h5", CoupledSystem{model, reference_start(), Probing{8}});
  CoupledSystem other{without_counterterm(model), reference_start(), Probing{8}};
  BOOST_TEST(refuses("counterterm = 1, and this one has 0", [&] { load_checkpoint(folder.path / "state.h5", other); }));
}

BOOST_AUTO_TEST_CASE(other_fields_and_steppers_are_refused) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  BosonicSystem plain{Model{}, reference_start(), Leapfrog{}};
  save_checkpoint(file, BosonicSystem{Model{}, singlet_start(), Leapfrog{}, Portal{}});
  BOOST_TEST(refuses("singlets = 1", [&] { load_checkpoint(file, plain); }));
  save_checkpoint(file, BosonicSystem{Model{}, reference_start(), FourthOrder{}});
  BOOST_TEST(refuses("leapfrog = 0", [&] { load_checkpoint(file, plain); }));
  BOOST_CHECK_NO_THROW(plain.advance());  // nothing was loaded, so it is whole
}

BOOST_AUTO_TEST_CASE(a_broken_system_is_not_saved_and_a_checkpoint_mends_it) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  const auto make = [] {
    return DrivenSystem{BosonicSystem{Model{}, reference_start(), Leapfrog{}}, Probing{8}, Leapfrog{}};
  };
  auto saved = make();
  saved.advance(3);
  save_checkpoint(file, saved);
  std::filesystem::copy(file, folder.path / "damaged.h5");
  remove_from(folder.path / "damaged.h5", "fermions/psi");

  auto system = make();
  BOOST_TEST(refuses("fermions/psi", [&] { load_checkpoint(folder.path / "damaged.h5", system); }));
  BOOST_TEST(refuses("fermions/psi", [&] { system.advance(); }));
  BOOST_TEST(refuses("fermions/psi", [&] { save_checkpoint(file, system); }));
  load_checkpoint(file, system);
  BOOST_TEST(csv_of(system, {.until = 0.2}) == csv_of(saved, {.until = 0.2}));
}

BOOST_AUTO_TEST_CASE(other_parameters_and_any_damage_are_refused) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  const auto make = [](const OneFamily& family = {}, std::uint64_t seed = 1) {
    return CoupledSystem{one_family_model(family), reference_start({2, 3, 2}), Probing{8, 2, seed}, Leapfrog{}};
  };
  auto saved = make();
  saved.advance(3);
  save_checkpoint(file, saved);
  const auto load_into = [&](auto system) {
    load_checkpoint(file, system);
    return csv_of(system, {.until = 0.21});
  };
  BOOST_TEST(refuses("g2 = 0.444", [&] { load_into(make({.g2 = 0.5})); }));
  BOOST_TEST(refuses("wilson_r", [&] { load_into(make({.wilson_r = 1})); }));
  BOOST_TEST(refuses("opposite_singlet_wilson", [&] { load_into(make({.singlet_wilson = SingletWilson::same})); }));
  BOOST_TEST(refuses("fermion_seed", [&] { load_into(make({}, 2)); }));
  BOOST_TEST(refuses("does not exist", [&] { return checkpoint_notes(folder.path / "absent.h5"); }));

  // A flipped bit is either refused, or lies in padding and changes nothing.
  const std::string expected = load_into(make());
  const std::string bytes = detail::text(std::ifstream(file, std::ios::binary).rdbuf());
  Dice dice(1);
  int refused = 0;
  for (int i = 0; i < 100; ++i) {
    std::string damaged = bytes;
    damaged[dice.integer(0, static_cast<int>(bytes.size()) - 1)] ^= '\x10';
    std::ofstream(file, std::ios::binary) << damaged;
    try {
      BOOST_TEST(load_into(make()) == expected);
    } catch (const InvalidInput&) {
      ++refused;
    }
  }
  BOOST_TEST(refused > 50);
  std::ofstream(file, std::ios::binary) << bytes.substr(0, bytes.size() - 1);
  BOOST_TEST(refuses("truncated or corrupted", [&] { load_into(make()); }));
}

BOOST_AUTO_TEST_SUITE_END()
