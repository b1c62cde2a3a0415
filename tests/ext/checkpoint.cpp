#include <ewlat/ext/checkpoint.hpp>
#include <fstream>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(checkpoints)
using namespace support;

// HDF5 keeps some of its own objects open after it meets damage, and would complain of them at exit.
[[maybe_unused]] const herr_t no_clean_up = H5dont_atexit();

/// A system that is saved at each pause, and replaced by a new one that loads the file, must write the same table.
template <class Make>
void survives_restarts(const Make& make) {
  const Scratch folder;
  const auto file = folder.path / "state.h5";
  auto unbroken = make();
  const std::string expected = csv_of(unbroken, {.until = 0.63, .measure_every = 4});

  std::string table;
  int starts = 0;
  for (bool finished = false; !finished; ++starts) {
    auto system = make();
    if (starts > 0) load_checkpoint(file, system);
    finished = true;
    const auto stop_off_a_row = [&](double) { return finished = system.step() % 4 == 0; };
    const std::string part = csv_of(system, {0.63, 4, stop_off_a_row, 7});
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

  const Footprint whole = footprint(bosons.geometry(), model, MaleFemale{40}, StaggeredTime{0.1}, false);
  const Resources tight{.memory_gb = (whole.bytes - 32 * whole.site_updates) / 1e9};
  BOOST_TEST(footprint(bosons.geometry(), model, MaleFemale{40}, StaggeredTime{0.1}, false, tight).passes > 1);
  survives_restarts([&] { return DrivenSystem{bosons, MaleFemale{40}, StaggeredTime{0.1}, tight}; });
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
    return csv_of(system, {.until = 0.105});
  };
  BOOST_TEST(refuses("g2 = 0.444", [&] { load_into(make({.g2 = 0.5})); }));
  BOOST_TEST(refuses("wilson_r", [&] { load_into(make({.wilson_r = 0.5})); }));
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
