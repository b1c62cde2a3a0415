// The magnetic field where the Higgs field is small.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(regular_photon)
using namespace support;

BOOST_AUTO_TEST_CASE(without_a_higgs_field_it_is_the_share_of_hypercharge) {
  const BosonCouplings couplings = standard_model_bosons();
  Dice dice(1);
  BosonFields<> f = dice.bosons({4, 5, 6});
  f.phi = dice.field<HiggsMatrix<>>(f.geometry(), 1e-7);
  for (const Axis j : axes) (f.b ? *f.b : f.b.emplace(f.geometry()))[j] = dice.field<double>(f.geometry());
  const LinkField<double> a = photon_field(f, couplings);
  const double share = (1 - couplings.sin2_theta_w) / couplings.g2_y();
  BOOST_TEST(std::abs(magnetic_energy(a) / magnetic_energy(*f.b) / share - 1) < 1e-9);
  BOOST_TEST(std::abs(helicity(a) / helicity(*f.b) / share - 1) < 1e-9);
}

BOOST_AUTO_TEST_CASE(in_the_broken_phase_it_is_that_of_the_unitary_gauge) {
  Model model = with_hypercharge({});
  HiggsStart start = linked_start();
  const double size = 0.75 * std::sqrt(model.bosons.vacuum_rho());
  for (HiggsMatrix<>& phi : start.phi[0].values()) phi = size * detail::normalised(phi);
  const BosonicSystem regular{model, start};
  model.magnetic_field = PhotonField::unitary;
  const BosonicSystem unitary{model, start};
  BOOST_TEST(MagneticEnergy{}(regular) > 1);
  BOOST_TEST(MagneticEnergy{}(regular) == MagneticEnergy{}(unitary));
  BOOST_TEST(Helicity{}(regular) == Helicity{}(unitary));
}

BOOST_AUTO_TEST_CASE(at_a_zero_of_the_higgs_field_it_converges) {
  // In units of m_H, for a Φ with zeros in a box of 8/m_H.
  const auto energy = [](Index sites, PhotonField kind) {
    const Geometry box{sites};
    const Model model{.bosons = standard_model_bosons(8.0 / static_cast<double>(sites)), .magnetic_field = kind};
    const auto phi = make_lattice(box, [&](Site x) {
      const auto wave = [&](Axis j) { return std::sin(2 * pi * (x[j] + 0.5) / box[j]); };
      return std::sqrt(model.bosons.vacuum_rho()) * HiggsMatrix<>{wave(axis_x), wave(axis_y), 0, wave(axis_z)};
    });
    return MagneticEnergy{}(BosonicSystem{model, HiggsStart{phi, HiggsField<>(box)}}) / model.bosons.am_h;
  };
  BOOST_TEST(std::abs(energy(48, PhotonField::regular) / energy(24, PhotonField::regular) - 1) < 0.1);
  BOOST_TEST(energy(48, PhotonField::unitary) / energy(24, PhotonField::unitary) > 1.8);
}

BOOST_AUTO_TEST_SUITE_END()
