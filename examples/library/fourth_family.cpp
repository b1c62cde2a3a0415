// A fourth family, which mixes with the third. The anomaly now says N_f = 4 N_cs.
#include <ewlat/ewlat.hpp>
#include <iostream>

int main() {
  using namespace ewlat;
  FlavourSpectrum spectrum = standard_model_spectrum();
  spectrum.up.push_back(120);  // GeV
  spectrum.down.push_back(100);
  spectrum.electron.push_back(60);
  spectrum.neutrino.push_back(50);

  FlavourMatrices couplings = flavour_matrices(spectrum);
  couplings.down(2, 3) = {0.05, 0.02};

  const Model model{.fermions = {.yukawa = yukawa_from(couplings)}};
  const HandmadeSphaleron sphaleron{Geometry{12}, model, {.transitions = 1, .duration = 5}};
  DrivenSystem system{sphaleron, Probing{.members = 128}};
  const Outcome outcome =
      evolve(system, {.measure_every = 20}, CsvTable{std::cout, ChernSimons{}, FermionNumber{}, FermionNumberError{}});
  std::cerr << outcome.doubts;
}
