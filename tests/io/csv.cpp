#include "support.hpp"

BOOST_AUTO_TEST_SUITE(io)
using namespace support;

struct Constant {
  std::string name;
  double value;
  double operator()(const System auto& /*system*/) const { return value; }
};

BOOST_AUTO_TEST_CASE(a_table_has_the_first_and_the_last_step) {
  BosonicSystem system{one_family_model({.am_h = 0.5}), reference_start(), Leapfrog{0.1}};
  std::ostringstream out;
  evolve(system, {.until = 0.25, .measure_every = 3},
         CsvTable{out, Constant{"third", 1.0 / 3}, Constant{"zero", -0.0}, Constant{"none", -std::nan("")}});
  BOOST_TEST(
      out.str() ==
      "mH_t,third,zero,none\n0,0.33333333333333,0,nan\n0.15,0.33333333333333,0,nan\n0.25,0.33333333333333,0,nan\n");

  out.setstate(std::ios::badbit);
  BOOST_TEST(refuses<WriteError>("could not be written", [&] { return CsvTable{out}; }));
}

BOOST_AUTO_TEST_CASE(a_name_stays_one_cell) {
  std::ostringstream out;
  const CsvTable table{out, Constant{"E(k=0,1)", 0}, Constant{"a \"b\"", 0}, Constant{"two\nlines", 0},
                       Constant{"c d", 0}};
  BOOST_TEST(out.str() == "mH_t,\"E(k=0,1)\",\"a \"\"b\"\"\",\"two\nlines\",c d\n");
}

BOOST_AUTO_TEST_SUITE_END()
