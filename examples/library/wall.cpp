// Thermal top quarks meet the walls of a growing slab of the broken phase, across which the phase of their mass turns.
// It prints their chiral charge t_R − t_L along z. These fermions do not collide with each other.
//
// Arguments, in lattice units: the thickness of a wall, its speed, the change of the phase, and the time.
#include <ewlat/ewlat.hpp>
#include <iostream>

using namespace ewlat;

constexpr double temperature = 0.25;
constexpr double top_mass = 0.35;

/// An ewlat::Background that depends on z and t alone.
struct Walls {
  double thickness;
  double speed;
  double phase;
  double time;

  /// So long that nothing gets round the box.
  [[nodiscard]] Geometry geometry() const { return {8, 8, 2 * std::llround(place(0) + time)}; }
  [[nodiscard]] double duration() const { return time; }

  [[nodiscard]] static Model model() {
    Model model{.fermion_temperature = temperature};
    const double y = top_mass / std::sqrt(model.bosons.vacuum_rho());
    model.fermions.yukawa = {Eigen::Vector2cd(y, 0).asDiagonal(), ComplexMatrix::Zero(2, 2)};
    return model;
  }

  /// The walls are at ± this. They start at rest, around fermions in equilibrium, and gather speed in a time 4.
  [[nodiscard]] double place(double t) const { return 3 * (1 + thickness) + speed * (std::hypot(t, 4) - 4); }

  void fill(double t, BosonFields<>& fields) const {
    const double vacuum = std::sqrt(model().bosons.vacuum_rho());
    const Geometry box = geometry();
    for_each_site(box, [&](Site x) {
      const double z = x[axis_z] - box[axis_z] / 2.0;
      const double inside = (std::tanh((place(t) + z) / thickness) + std::tanh((place(t) - z) / thickness)) / 2;
      fields.phi[x] = vacuum * inside * exponential(SU2Algebra<>{0, 0, phase * inside});
    });
  }
};

int main(int argc, char** argv) try {
  const auto argument = [&](int i, double otherwise) { return i < argc ? std::stod(argv[i]) : otherwise; };
  const Walls walls{argument(1, 3), argument(2, 0.5), argument(3, 1), argument(4, 20)};
  if (!(walls.thickness > 0 && walls.speed >= 0 && walls.speed <= 1 && walls.time >= 1))
    throw InvalidInput("the thickness must be positive, the speed from 0 to 1, and the time at least 1");

  DrivenSystem system{walls, Exact{.planar = true}, Leapfrog{0.2}};
  const Index steps = std::llround(walls.time / system.dt());
  // The model's one generation has the names of the first, so its top quark is u.
  const auto chiral = system.track_charge_profile<1>("chiral", Charge("u_R") - Charge("u_L"), steps);

  std::cout << "ahead_of_wall,chiral_charge_over_T3\n";
  evolve(system, {.measure_every = steps}, [&](const auto& now) {
    if (now.step() < steps) return;
    const std::vector<double> layers = now.estimate(chiral).mean;
    const Geometry box = now.geometry();
    const double unit = box[axis_x] * box[axis_y] * std::pow(temperature, 3);
    for (int z = 0; z < box[axis_z] / 2; ++z)
      std::cout << z - walls.place(now.time()) << ',' << layers[box[axis_z] / 2 + z] / unit << '\n';
  });
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << "\nusage: wall [thickness [speed [phase [time]]]]\n";
  return 2;
}
