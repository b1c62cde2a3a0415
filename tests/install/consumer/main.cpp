// Small runs that between them use every kind of kernel. The argument picks one, and the tests compare its table with
// that of the programs.
#include <ewlat/ewlat.hpp>
#include <iostream>
#include <string_view>

using namespace ewlat;

template <System S, Observable<S>... More>
void print_table(S system, const Schedule& schedule, More... more) {
  evolve(system, schedule,
         CsvTable{std::cout, Higgs2{}, ChernSimons{}, Winding{}, FermionNumber{}, FermionNumberError{}, more...});
}

int main(int argc, char** argv) {
  const std::string_view kind = argc > 1 ? argv[1] : "riding";
  const Geometry box{5, 4, 7};
  const Model model = one_family_model({.am_h = 2.2, .yukawa = 0.2});
  const Probing ensemble{.members = 16, .replicas = 3};
  const HiggsStart start = tachyonic_start(box, model, /*seed=*/1);
  const Schedule quench{.until = 7, .measure_every = 10};

  if (kind == "riding") {
    const HandmadeSphaleron sphaleron{box, model, {.transitions = 1, .duration = 11}};
    print_table(DrivenSystem{sphaleron, ensemble, StaggeredTime{.dt = 0.08}}, {.measure_every = 10});
  } else if (kind == "bosonic") {
    print_table(BosonicSystem{model, start, Leapfrog{.dt = 0.08}}, quench, BosonEnergy{}, GaussResidue{});
  } else if (kind == "coupled") {
    print_table(CoupledSystem{model, start, ensemble, StaggeredTime{.dt = 0.08}}, quench);
  } else if (kind == "coupled-double") {
    print_table(CoupledSystem{model, start, ensemble, Leapfrog{.dt = 0.08}, {.precision = Precision::float64}}, quench,
                BosonEnergy{}, FermionEnergy{}, GaussResidue{});
  } else {
    return 2;
  }
  std::cerr << "threads: " << threads() << '\n';
}
