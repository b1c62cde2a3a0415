// What the constructors refuse.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(input)
using namespace support;

BOOST_AUTO_TEST_CASE(bad_input_is_refused_by_name) {
  const auto driven = [](const OneFamily& family, const Ensemble& ensemble = Probing{8}, double dt = 0.1,
                         Index side = 4) {
    return [=] {
      return DrivenSystem{short_sphaleron(Geometry{side}, one_family_model(family)), ensemble, Leapfrog{dt}}.step();
    };
  };
  BOOST_TEST(refuses("dt = 0.2 is unstable: with wilson_r = 1 the fermions need dt < 0.1667",
                     driven({.wilson_r = 1}, Exact{}, 0.2)));
  BOOST_TEST(refuses("yukawa mass", driven({.yukawa = 20})));
  BOOST_TEST(refuses("am_h", driven({.am_h = std::nan("")})));
  BOOST_TEST(refuses("g2", driven({.g2 = 0})));
  BOOST_TEST(refuses("wilson_r", driven({.wilson_r = -1})));
  BOOST_TEST(refuses("zero energy", driven({.wilson_r = 0}, Exact{}, 0.1, 5)));
  BOOST_TEST(refuses("needs 4", driven({}, Exact{}, 0.1, 3)));
  BOOST_TEST(refuses("members = 3", driven({}, Probing{3})));
  BOOST_TEST(refuses("replicas", driven({}, Probing{8, 0})));
  BOOST_TEST(refuses("members", driven({}, MaleFemale{Index{1} << 62})));
  BOOST_TEST(refuses("radius", [] { return HandmadeSphaleron{Geometry{8}, {}, {.radius = 4}}; }));
  BOOST_TEST(refuses("bosons need dt", [] { return BosonicSystem{Model{}, reference_start(), Leapfrog{0.6}}; }));
  BOOST_TEST(refuses("must be the same", [] {
    return BosonicSystem{Model{}, {HiggsField<>(Geometry{2}), HiggsField<>(Geometry{3})}, Leapfrog{}};
  }));
  BOOST_TEST(refuses("2N x 2N", [] { return Yukawa(ComplexMatrix::Zero(2, 2), ComplexMatrix::Zero(4, 4)); }));
  BOOST_TEST(refuses("Y_R = Y_L", [] {
    return footprint(Geometry{4}, {.fermions = {1, Dice(1).yukawa(1)}}, Exact{}, StaggeredTime{}, false);
  }));
  BOOST_TEST(refuses("back-reaction", [] {
    return CoupledSystem{{.fermions = {1, Dice(1).yukawa(1)}}, reference_start(), Probing{}, StaggeredTime{}}.step();
  }));

  BosonicSystem system{Model{}, reference_start(), Leapfrog{}};
  BOOST_TEST(refuses("until", [&] { evolve(system, {}); }));
  BOOST_TEST(refuses("limit is 1000000000", [&] { evolve(system, {.until = 1e30}); }));
  BOOST_TEST(refuses("measure_every", [&] { evolve(system, {.until = 1, .measure_every = 0}); }));
  BOOST_TEST(system.step() == 0);
}

BOOST_AUTO_TEST_CASE(a_refusal_for_memory_names_the_largest_that_fits) {
  const auto needs = [](Index side, Index pairs) {
    return footprint(Geometry{side}, Model{}, MaleFemale{pairs}, StaggeredTime{}, true, {.memory_gb = 0.2});
  };
  std::string message;
  try {
    needs(16, 4000);
  } catch (const InvalidInput& error) {
    message = error.what();
  }
  const auto after = [&](const std::string& words) {
    return std::stol(message.substr(message.find(words) + words.size()));
  };
  const Index pairs = after("fits is members = ");
  const Index side = after("fits is sites = ");
  BOOST_TEST(needs(16, pairs).bytes <= 0.2e9);
  BOOST_TEST(needs(side, 4000).bytes <= 0.2e9);
  BOOST_TEST(refuses("memory", [&] { return needs(16, pairs + 1); }));
  BOOST_TEST(refuses("memory", [&] { return needs(side + 1, 4000); }));
}

/// Random parameters, sane and wild: each set is either refused, or has a footprint that makes sense.
BOOST_AUTO_TEST_CASE(no_size_overflows) {
  Dice dice(2);
  const auto wild = [&](Index usual) {
    return dice.integer(0, 5) > 0 ? usual : (Index{1} << dice.integer(0, 62)) * (dice.integer(0, 5) > 0 ? 1 : -1);
  };
  int accepted = 0;
  int refused = 0;
  for (int i = 0; i < 400; ++i) {
    try {
      const Geometry box{wild(dice.integer(2, 40)), wild(dice.integer(2, 400)), wild(8)};
      const Model model{
          .fermions = {dice.uniform(-0.1, 2), Yukawa(0.3 * dice.integer(0, 1), wild(dice.integer(1, 3)))}};
      const std::vector<Ensemble> choices{Exact{}, Probing{wild(100), wild(2)}, MaleFemale{wild(100)}};
      const bool back_reaction = i % 2 == 0;
      const Footprint size =
          footprint(box, model, choices[i % 3], Leapfrog{dice.uniform(0, 0.12)}, back_reaction, {.memory_gb = 1});
      BOOST_TEST((size.bytes > 0 && size.bytes <= 1e9));
      // A field has at least two steps of a doublet, of 16 floats each, at every site.
      const double least = 128 * static_cast<double>(box.volume());
      BOOST_TEST((size.fields_per_pass > 0 && least * static_cast<double>(size.fields_per_pass) <= size.bytes));
      BOOST_TEST((!back_reaction || size.fields_per_pass == size.fields));
      if (std::holds_alternative<Exact>(choices[i % 3])) {
        const Yukawa& yukawa = model.fermions.yukawa;
        BOOST_TEST(size.fields == box.volume() * yukawa.families() * (yukawa.largest() > 0 ? 8 : 4));
      }
      ++accepted;
    } catch (const InvalidInput&) {
      ++refused;
    }
  }
  BOOST_TEST(accepted > 50);
  BOOST_TEST(refused > 50);
}

BOOST_AUTO_TEST_SUITE_END()
