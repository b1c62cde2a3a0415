// One sphaleron transition on 16³ sites: the fermion number follows the Chern-Simons number.
#include <ewlat/ewlat.hpp>
#include <iostream>

int main() {
  using namespace ewlat;
  const Geometry box{16, 16, 16};
  const Model model = one_family_model({.am_h = 0.42, .yukawa = 0.0});
  const HandmadeSphaleron sphaleron{box, model, {.transitions = 1, .duration = 10}};

  DrivenSystem system{sphaleron, Probing{.members = 256}};
  const Outcome outcome =
      evolve(system, {.measure_every = 20}, CsvTable{std::cout, ChernSimons{}, FermionNumber{}, FermionNumberError{}});
  std::cerr << outcome.doubts;
}
