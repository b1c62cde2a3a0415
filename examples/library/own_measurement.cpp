// A measurement of the fermions that is a vector: where along z a sphaleron makes its fermion number. It comes with
// error bars, and works the same in several passes, on several ranks and through checkpoints.
#include <ewlat/ewlat.hpp>
#include <iostream>

using namespace ewlat;
using Field = Lattice<WilsonFermion<1>>;

/// −½ Re Ψ†(n) γ₅ Ψ(n+1) for one field of the ensemble, summed over each layer of constant z.
std::vector<double> number_by_layer(const Field& now, const Field& next, const BosonFields<>& /*bosons*/) {
  const Geometry& box = now.geometry();
  std::vector<double> layers(box[axis_z]);
  for (Index i = 0; i < box.volume(); ++i) {
    const Site x = box.site(i);
    layers[x[axis_z]] -= dot(now[x].doublet[0], gamma5(next[x].doublet[0])) / 2;
  }
  return layers;
}

int main() {
  const Geometry box{10};
  const HandmadeSphaleron sphaleron{box, one_family_model(), {.transitions = 1, .duration = 4.2}};
  DrivenSystem system{sphaleron, Probing{.members = 128, .replicas = 8}, Leapfrog{}, {.memory_gb = 0.06}};
  std::cerr << "passes: " << system.footprint().passes << '\n';

  const TrackedMeasurement profile = system.track<1>("profile", box[axis_z], number_by_layer);
  std::cout << "mH_t,N_f,z,number,number_err\n";
  evolve(system, {.measure_every = 50}, [&](const auto& now) {
    const FermionEstimate layers = now.estimate(profile);
    for (int z = 0; z < box[axis_z]; ++z) {
      std::cout << now.model().bosons.am_h * now.time() << ',' << now.fermion_number() << ',' << z << ','
                << layers.mean[z] << ',' << layers.error[z] << '\n';
    }
  });
}
