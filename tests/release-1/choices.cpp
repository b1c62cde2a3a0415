// Models, flavour, ensembles, integrators, starts, potentials and footprints, with their defaults.
#include <complex>
#include <ewlat/ewlat.hpp>
#include <stdexcept>
#include <variant>

#include "cases.hpp"

namespace pinned::choices {

using namespace ewlat;

static_assert(Potential<QuarticPotential> && Potential<WithCounterterm<Tilted>> && !Potential<double>);
static_assert(Background<HandmadeSphaleron> && Background<Twist> && !Background<Model>);
static_assert(std::derived_from<InvalidInput, std::invalid_argument>);
static_assert(std::derived_from<Breakdown, std::runtime_error> && std::derived_from<WriteError, std::runtime_error>);

void show_matrix(const std::string& label, const ComplexMatrix& m) {
  std::complex<double> sum;
  for (Index a = 0; a < m.rows(); ++a) {
    for (Index b = 0; b < m.cols(); ++b) sum += static_cast<double>(1 + a + 7 * b) * m(a, b);
  }
  show(label, m.rows(), m.cols(), sum.real(), sum.imag());
}

void show_yukawa(const std::string& label, const Yukawa& y) {
  show(label, y.families(), y.largest(), y.left_equals_right());
  show_matrix(label + ".right", y.right());
  show_matrix(label + ".left", y.left());
}

void show_model(const std::string& label, const Model& model) {
  const BosonCouplings& b = model.bosons;
  show(label, b.am_h, b.mh_over_mw, b.g2, b.lambda(), b.mu2(), b.vacuum_rho(), model.fermions.wilson_r,
       model.fermions.yukawa.largest());
}

void models() {
  show_model("model.default", {});
  show_model("model.positional", Model{BosonCouplings{0.5, 1.5, 0.4}, FermionCouplings{0.7, Yukawa{0.2}}});
  show_model("model.braced", {{0.5, 1.5}, {0.7}});
  show_model("model.designated", {.bosons = {.am_h = 0.6, .mh_over_mw = 1.2, .g2 = 0.3},
                                  .fermions = {.wilson_r = 0.5, .yukawa = Yukawa(0.1, 3)}});
  show_model("family.default", one_family_model());
  show_model("family.positional", one_family_model(OneFamily{0.5, 1.5, 0.4, 0.7, 0.2}));
  show_model("family.designated",
             one_family_model({.am_h = 0.6, .mh_over_mw = 1.2, .g2 = 0.3, .wilson_r = 0.5, .yukawa = 0.1}));
}

void flavour() {
  ComplexMatrix g(2, 2);
  g << 0.1, std::complex(0.02, 0.03), 0.0, 0.4;
  const ComplexMatrix one = ComplexMatrix::Identity(2, 2);
  show_yukawa("yukawa.default", Yukawa{});
  show_yukawa("yukawa.copies", Yukawa(0.25, 3));
  show_yukawa("yukawa.whole", {g, g.adjoint()});
  show_yukawa("yukawa.positional", yukawa_from(FlavourMatrices{g, one, 2 * g, 3 * one, 4 * g, 5 * one, 6 * g, 7 * g}));
  show_yukawa("yukawa.designated", yukawa_from(FlavourMatrices{.up = g, .neutrino = one, .down_hat = 2 * g}));
  show_yukawa("yukawa.hats", yukawa_from(FlavourMatrices{.up_hat = g, .electron_hat = one, .neutrino_hat = 3 * g}));

  const MixingAngles angles{0.1, 0.2, 0.3, 0.4};
  show_matrix("mixing.default", mixing_matrix({}));
  show_matrix("mixing.three", mixing_matrix(angles));
  show_matrix("mixing.four", mixing_matrix({.theta12 = 0.3, .theta13 = 0.2, .theta23 = 0.1, .phase = 1}, 4));
  const FlavourSpectrum spectrum{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}, {10, 11, 12}, angles, {0.5, 0.6, 0.7, 0.8}};
  const FlavourMatrices matrices = flavour_matrices(spectrum);
  show_matrix("matrices.down", matrices.down);
  show_matrix("matrices.electron", matrices.electron);
  show_yukawa("spectrum.positional", yukawa_from(spectrum));
  show_yukawa("spectrum.designated", yukawa_from(FlavourSpectrum{.up = {10, 90}, .down = {5, 20}, .ckm = {0.2}}));

  const FlavourSpectrum measured = standard_model_spectrum();
  show("measured", measured.up[2], measured.down[1], measured.electron[0], 1e9 * measured.neutrino[2],
       measured.ckm.phase, measured.pmns.theta23, higgs_vev_gev);
  show_yukawa("measured.yukawa", yukawa_from(measured));
}

void ensembles_and_integrators() {
  const Probing probing;
  const MaleFemale pairs;
  show("defaults", probing.members, probing.replicas, probing.seed, pairs.members, pairs.seed, Leapfrog{}.dt,
       StaggeredTime{}.dt);
  Ensemble ensemble = Probing{64, 3, 9};
  show("probing", std::get<Probing>(ensemble).members, std::get<Probing>(ensemble).replicas,
       std::get<Probing>(ensemble).seed, probing_members(100, Yukawa{}), probing_members(100, Yukawa(0.1, 3)));
  ensemble = MaleFemale{7, 8};
  show("pairs", std::get<MaleFemale>(ensemble).members, std::get<MaleFemale>(ensemble).seed,
       std::holds_alternative<Exact>(ensemble), std::holds_alternative<Probing>(Ensemble{}));

  const Model chiral{.fermions = {.yukawa = yukawa_from(standard_model_spectrum())}};
  for (const Integrator& integrator :
       {fastest_integrator(0.1, Model{}, Exact{}, false), fastest_integrator(0.08, chiral, ensemble, false)}) {
    show("fastest", std::holds_alternative<StaggeredTime>(integrator),
         std::visit([](const auto& chosen) { return chosen.dt; }, integrator));
  }
  show("largest_energy", largest_fermion_energy({}, 1), largest_fermion_energy({0.5, Yukawa(0.3)}, 2));
  show("steps_until", steps_until(4.2, Model{}, 0.1), steps_until(0, small_model(), 0.05));
}

void sphalerons() {
  const Geometry box{8, 9, 10};
  const SphaleronPath usual;
  show("path", usual.transitions, usual.duration, usual.radius.has_value(), sphaleron_radius(box, {}),
       sphaleron_radius(box, {.radius = 2.5}));
  for (const HandmadeSphaleron& sphaleron :
       {HandmadeSphaleron{box, Model{}}, HandmadeSphaleron(box, small_model(), SphaleronPath{-1, 30, 3.0}),
        HandmadeSphaleron{{8, 9, 10}, {}, {.transitions = 1, .duration = 6, .radius = 3.5}}}) {
    BosonFields<> bosons(sphaleron.geometry());
    sphaleron.fill(0.9 * sphaleron.duration(), bosons);
    const Site x = box.site(2, 4, 5);
    show("sphaleron", sphaleron.duration(), sphaleron.model().bosons.am_h, bosons.u[axis_y][x].q1, bosons.phi[x].q3,
         winding_number(bosons.phi), smooth_winding_number(bosons.phi));
    for (const auto& [name, value] : sphaleron.parameters()) show("sphaleron." + std::string(name), value);
  }
}

void starts_and_potentials() {
  const Geometry box = small_box();
  const Site x = box.site(1, 3, 2);
  const HiggsStart quench = tachyonic_start(box, small_model(), 5);
  for (const HiggsStart& start :
       {quench, cp_image(quench), tachyonic_start({5, 4, 6}, small_model(), 6), HiggsStart{quench.pi, quench.phi, 0.5},
        HiggsStart{.phi = HiggsField<>(box, {1, 2, 3, 4}), .pi = quench.pi, .fermion_vacuum = 0.25}}) {
    show("start", start.phi[x].q0, start.phi[x].q1, start.pi[x].q2, start.pi[x].q3, start.fermion_vacuum);
  }

  const QuarticPotential quartic{small_model().bosons};
  const SeaPull pull = sea_pull(box, small_model(0.3), 0.05);
  const WithCounterterm deduced{quartic, pull};
  const WithCounterterm<Tilted> positional(Tilted{0.5}, SeaPull{1, 2, 3});
  const WithCounterterm<QuarticPotential> designated{quartic, {.rho = 3, .slope = 2, .curvature = 1}};
  show("sea_pull", pull.rho, pull.slope, pull.curvature, SeaPull{}.slope);
  show("potentials.energy", quartic.energy(2, 0), deduced.energy(2, 0), positional.energy(2, 1),
       designated.energy(2, 0));
  show("potentials.slope", quartic.slope(2, 0), deduced.slope(2, 0), positional.slope(2, 1), designated.slope(2, 0));
}

void footprints() {
  const Resources usual;
  show("resources", usual.precision == Precision::float32, usual.memory_gb.has_value(), usual.ranks->size());
  const Geometry box{16};
  const Model model = one_family_model({.yukawa = 0.1});
  for (const Footprint& needs : {footprint(box, model, Probing{64}, Leapfrog{}, true),
                                 footprint(box, model, MaleFemale{64}, StaggeredTime{}, false, {Precision::float64})}) {
    show("footprint", needs.fields, needs.fields_per_pass, needs.passes, needs.site_updates,
         needs.budget >= needs.bytes);
    show_bytes("footprint.bytes", needs.bytes);
  }
  for (const Footprint& needs : {footprint(box), footprint(box, {.memory_gb = 0.1}), footprint(box, model, Leapfrog{}),
                                 footprint({16, 16, 16}, model, {.dt = 0.1}, {Precision::float64, 0.1})}) {
    show("bosons_footprint", needs.fields, needs.passes, needs.bytes > 0 && needs.budget >= needs.bytes);
  }
  show("budget", footprint(box, {.memory_gb = 0.1}).budget);
  show("refused", throws<InvalidInput>([&] { footprint(box, model, Exact{}, Leapfrog{}, true, {.memory_gb = 0.1}); }),
       throws<InvalidInput>([&] { footprint(box, model, Leapfrog{1}); }));
}

void run() {
  models();
  flavour();
  ensembles_and_integrators();
  sphalerons();
  starts_and_potentials();
  footprints();
}

}  // namespace pinned::choices
