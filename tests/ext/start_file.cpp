// Starts in files. tests/programs/test_starts.py has the files that h5py writes.
#include <ewlat/ext/snapshot.hpp>

#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(start_files)
using namespace support;

auto crowd(const ScalarStart<2, 2>& start) { return BosonicSystem{Model{}, start, Leapfrog{}, Tangle{}, LongHop{}}; }

BOOST_FIXTURE_TEST_CASE(a_snapshot_with_its_fields_is_a_start, Scratch) {
  auto system = crowd(crowd_start());
  system.advance(10);
  save_snapshot(path / "a&b.h5", system, SnapshotOf::densities_and_fields);
  BOOST_TEST(file_contents(path / "a&b.xdmf").value_or("").find("a&amp;b.h5:/S_2<") != std::string::npos);
  BOOST_TEST((start_geometry(path / "a&b.h5") == system.geometry()));
  auto again = crowd(load_start<2, 2>(path / "a&b.h5"));
  system.advance(20);
  again.advance(20);
  BOOST_TEST(distance(system.fields().singlet[1], again.fields().singlet[1]) +
                 distance(system.fields().u, again.fields().u) <
             1e-12);
  BOOST_TEST(refuses("Phi_2 is no field of this theory", [&] { load_start(path / "a&b.h5"); }));
}

BOOST_FIXTURE_TEST_CASE(a_start_has_the_couplings_the_time_and_the_n_cs_of_its_run, Scratch) {
  const HiggsQuench quench(coarse, 5);
  const auto from = [&](const HiggsStart& start) {
    return quench_of(every_step({coarse}), start, quench, {2}, Leapfrog{0.08});
  };
  auto whole = from(quench.start(coarse_box(), 1));
  whole.advance(15);  // within the ramp, and at an odd step
  save_snapshot(path / "a.h5", whole, SnapshotOf::densities_and_fields);
  const StartOrigin origin = start_origin(path / "a.h5");
  BOOST_TEST((origin.bosons.value_or(BosonCouplings{}).am_h == 2 && origin.dt == 0.08));
  std::map<std::string, double> couplings;
  for (const auto& [name, value] : origin.couplings) couplings[name] = value;
  BOOST_TEST((couplings["quench_time"] == 5 && couplings["delta_cp"] == 2));

  // A system that was built from any other start takes the time from the checkpoint.
  save_checkpoint(path / "state.h5", from(load_start(path / "a.h5")));
  auto loaded = from(quench.start(coarse_box(), 2));
  load_checkpoint(path / "state.h5", loaded);
  const Table expected = table_of(whole, {.until = 8});
  for (const auto& system : {from(start_from(whole)), from(load_start(path / "a.h5")), loaded}) {
    const Table table = table_of(system, {.until = 8});
    for (const auto& [name, column] : expected) BOOST_TEST(gap(table.at(name), column) < 1e-9, name);
  }
  BOOST_TEST(gap(table_of(from(image_of(start_from(whole), MirrorImage::p)), {.until = 2.4}).at("N_cs"),
                 {whole.chern_simons()}, -1) < 1e-13 * std::abs(whole.chern_simons()));
  BOOST_TEST(refuses("begins at m_H t = 2.4", [&] { evolve(loaded, {.until = 1}); }));
}

BOOST_FIXTURE_TEST_CASE(a_saved_start_comes_back_and_so_does_that_of_a_checkpoint, Scratch) {
  HiggsStart start = reference_start();
  start.fermion_vacuum = 0.25;
  start.e.emplace(start.geometry(), SU2Algebra<>{0.1, 0.2, 0.3});
  save_start(path / "start.h5", start);
  const auto loaded = load_start(path / "start.h5");
  BOOST_TEST((loaded.fermion_vacuum == 0.25 && !loaded.u &&
              distance(*loaded.e, *start.e) + distance(loaded.pi[0], start.pi[0]) == 0));

  // A later pass goes back to the start that the checkpoint holds.
  const auto bosons = [](const auto& from) { return BosonicSystem{Model{}, from, Leapfrog{0.1}}; };
  const Resources tight = budget_for(0.5, footprint(start.geometry(), {}, MaleFemale{40}, Leapfrog{0.1}, false));
  DrivenSystem first{bosons(start), MaleFemale{40}, Leapfrog{0.1}, tight};
  BOOST_TEST(first.footprint().passes > 1);
  save_checkpoint(path / "state.h5", first);
  start.e.reset();
  DrivenSystem second{bosons(start), MaleFemale{40}, Leapfrog{0.1}, tight};
  load_checkpoint(path / "state.h5", second);
  BOOST_TEST(csv_of(first, {.until = 0.21}) == csv_of(second, {.until = 0.21}));
}

BOOST_FIXTURE_TEST_CASE(a_loaded_system_knows_its_momenta_at_the_step, Scratch) {
  const auto make = [] {
    return CoupledSystem{one_family_model({.yukawa = 0.3}), reference_start(), Probing{16}, Leapfrog{}};
  };
  auto system = make();
  system.advance(5);
  save_checkpoint(path / "state.h5", system);
  auto loaded = make();
  load_checkpoint(path / "state.h5", loaded);
  BOOST_TEST(boson_spectra(loaded).table().csv() == boson_spectra(system).table().csv());
  BOOST_TEST(csv_of(loaded, {.until = 0.21}) == csv_of(system, {.until = 0.21}));
}

BOOST_AUTO_TEST_SUITE_END()
