// A small sphaleron that uses every kind of kernel. The tests compare its table with that of the program `sphaleron`.
#include <ewlat/ewlat.hpp>
#include <iostream>

int main() {
  using namespace ewlat;
  const Model model = one_family_model({.wilson_r = 0.8, .yukawa = 0.2});
  const HandmadeSphaleron sphaleron{Geometry{5, 4, 7}, model, {.transitions = 1, .duration = 2.1}};
  DrivenSystem system{sphaleron, Probing{.members = 16, .replicas = 3}, StaggeredTime{.dt = 0.1}};
  evolve(system, {.measure_every = 10},
         CsvTable{std::cout, ChernSimons{}, Winding{}, FermionNumber{}, FermionNumberError{}});
  std::cerr << "threads: " << threads() << '\n';
}
