// The lattice, its fields, the threaded loops and the stencils.
#include <cmath>
#include <concepts>
#include <ewlat/ewlat.hpp>
#include <utility>

#include "cases.hpp"

namespace pinned::fields {

using namespace ewlat;

static_assert(std::same_as<GaugeField<>, LinkField<SU2Link<>>> && std::same_as<HiggsField<>, Lattice<HiggsMatrix<>>>);
static_assert(std::same_as<GaugeField<float>, LinkField<SU2Link<float>>>);
static_assert(std::same_as<HiggsField<float>, Lattice<HiggsMatrix<float>>>);
static_assert(std::signed_integral<Index> && sizeof(Index) == 8);
static_assert(next(axis_x) == axis_y && next(axis_y) == axis_z && next(axis_z) == axis_x);
static_assert(axes.size() == 3 && axes[0] == axis_x && axis_x == 0 && axis_y == 1 && axis_z == 2);
// A limit may rise.
static_assert(limits::side >= 4096 && limits::sites >= Index{1} << 30 && limits::steps >= 1'000'000'000);
static_assert(limits::members >= Index{1} << 22 && limits::replicas >= 1024 && limits::families >= 64);

void geometry() {
  const Geometry box{5, 4, 6};
  const Geometry cube(3);
  show("box", box[axis_x], box[axis_y], box[axis_z], box.volume(), box.shortest_side(), cube.volume());
  show("box.equal", box == small_box(), Geometry{3} == cube, box != cube);
  show_text("box.name", box.name());
  const Site x = box.site(4, 0, 2);
  show("site", x[axis_x], x[axis_y], x[axis_z], x.index(), box.site(Index{37})[axis_y], box.opposite(x).index());
  for (const Axis j : axes) show("site.neighbours", (x + j).index(), (x - j).index(), (x + j - next(j))[j]);
  show("box.refused", throws<InvalidInput>([] { return Geometry{0}; }));
}

void containers() {
  const Geometry box = small_box();
  const Site x = box.site(1, 2, 3);
  Lattice<double> f{box, 1.5};
  const Lattice<int> zeros(box);
  const Lattice deduced{box, 2.5};
  f[x] = 4;
  f.values()[0] = -1;
  for (double& value : f.values()) value *= 2;
  Lattice<double> copy = f;
  copy[x + axis_x] = 7;
  const Lattice<double> moved = std::move(copy);
  show("lattice", checksum(f), checksum(moved), zeros[x], deduced[x], moved.values().size(), f.geometry().volume());

  LinkField<double> links{box, 0.5};
  const LinkField<int> no_links(box);
  links[axis_y][x] = 3;
  links[axis_z] = f;
  show("links", checksum(links[axis_x]), checksum(links[axis_y]), checksum(links[axis_z]), no_links[axis_x][x],
       links.geometry().volume());

  const BosonFields<> bosons(box);
  const BosonMomenta<> momenta{box};
  const BosonFields<float> floats{box};
  const BosonMomenta<float> float_momenta(box);
  show("empty", bosons.u[axis_x][x].q0, norm2(bosons.phi[x]), norm2(momenta.e[axis_z][x]), norm2(momenta.pi[x]),
       floats.u[axis_z][x].q0, norm2(float_momenta.pi[x]), bosons.geometry().volume());
}

void loops() {
  const Geometry box{12, 10, 11};
  const auto wave = [](Site x) { return std::sin(0.1 * static_cast<double>(x.index())); };
  const int before = threads();
  for (const int count : {1, 2}) {
    set_threads(count);
    Lattice<double> twice(box);
    const auto f = make_lattice(box, wave);
    for_each_site(box, [&](Site x) { twice[x] = f[x + axis_z] + f[x - axis_y]; });
    const SU2Algebra<> sum = sum_over_sites(box, [&](Site x) { return SU2Algebra<>{f[x], twice[x] * f[x], 1}; });
    show("loops", threads() >= 1 && threads() <= count, checksum(twice), sum.a1, sum.a2, sum.a3,
         sum_over_sites(box, [](Site x) { return x.index(); }), sum_over_sites(box, [](Site x) { return x[axis_y]; }));
  }
  set_threads(before);
}

template <Scalar Real>
void stencils(const std::string& label, const char* kind) {
  const Geometry box = small_box();
  GaugeField<Real> u(box, SU2Link<Real>::identity());
  HiggsField<Real> phi{box};
  for_each_site(box, [&](Site x) {
    const Real s = std::sin(static_cast<Real>(x.index()));
    for (const Axis j : axes) u[j][x] = exponential(SU2Algebra<Real>{s, Real(x[j]) / 4, s * s});
    phi[x] = {1, s, Real(x[axis_z]), -s};
  });
  const Site x = box.site(4, 0, 2);
  const SU2Link<Real> square = plaquette(u, x, axis_x, axis_z);
  const HiggsMatrix<Real> curvature = laplacian(u, phi, x);
  print(label, kind, square.q0, square.q2, curvature.q0, curvature.q3);
}

template <int Nflavour>
void hamiltonian(const FermionCouplings& couplings) {
  BosonFields<> bosons(small_box());
  Twist{}.fill(1.5, bosons);
  const auto psi = make_lattice(small_box(), [](Site x) {
    const double s = std::sin(static_cast<double>(x.index()));
    WilsonFermion<Nflavour> value{};
    value.doublet[0].plus.s0.up = {s, 1};
    value.doublet[0].minus.s1.down = {0.5, s * s};
    value.singlet[Nflavour - 1].minus.s0.up = {1, -s};
    return value;
  });
  const Site edge = small_box().site(4, 0, 5);
  const WilsonFermion<Nflavour> h = dirac(bosons, couplings, psi, edge);
  show("dirac", dot(h, h), h.doublet[0].minus.s0.up.im, h.singlet[0].plus.s0.down.re,
       sum_over_sites(small_box(), [&](Site x) { return dot(psi[x], dirac<Nflavour>(bosons, couplings, psi, x)); }));
}

void run() {
  geometry();
  containers();
  loops();
  stencils<double>("stencils", "double");
  stencils<float>("float_stencils", "float");
  hamiltonian<1>({});
  hamiltonian<2>({0.5, Yukawa(0.3, 2)});
  show("version", !version.empty() && std::string(version).find('.') != std::string::npos);
}

}  // namespace pinned::fields
