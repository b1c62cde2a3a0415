// The SIMD kernels against the plain Dirac operator.
#include <ewlat/kernels/to_position.hpp>

#include "spinor_fields.hpp"

BOOST_AUTO_TEST_SUITE(kernels)
using namespace support;

/// A FieldStore whose fields are set and read as plain ones. The couplings must be of one sector.
template <class Real, int n>
class Bench {
 public:
  static constexpr double dt = 0.07;
  static constexpr Index count = detail::lanes<Real> + 1;  // the second batch is nearly empty
  using Levels = std::array<SpinorField<n>, 2>;            // by parity

  Bench(const Geometry& box, const DiracOperator& h, bool staggered, bool shared, bool hypercharge)
      : roster(box, h, Probing{.members = 8 * n, .replicas = 9}, staggered, shared, hypercharge),
        store(detail::make_cpu_store(roster, std::same_as<Real, float> ? Precision::float32 : Precision::float64, dt)) {
    store->hold({0, count});
  }

  void put(Index f, Levels levels) {
    std::vector<Real> numbers;
    for_each_number(levels, [&](double& number) { numbers.push_back(static_cast<Real>(number)); });
    store->copy_in(f, std::as_bytes(std::span(numbers)));
  }

  /// What is not stored is zero.
  Levels get(Index f) const {
    Levels levels{SpinorField<n>(roster.geometry()), SpinorField<n>(roster.geometry())};
    std::vector<Real> numbers(roster.geometry().volume() * roster.shape().slots() * roster.shape().multiplets() * 8);
    store->copy_out(f, std::as_writable_bytes(std::span(numbers)));
    for_each_number(levels, [next = numbers.begin()](double& number) mutable { number = *next++; });
    return levels;
  }

  /// Fills the store at random, and returns what it then holds.
  std::vector<Levels> randomise(Dice& dice) {
    std::vector<Levels> fields;
    for (Index f = 0; f < count; ++f) {
      put(f, {dice.field<WilsonFermion<n>>(roster.geometry()), dice.field<WilsonFermion<n>>(roster.geometry())});
      fields.push_back(get(f));
    }
    return fields;
  }

  detail::Roster roster;
  std::unique_ptr<detail::FieldStore> store;

 private:
  template <class Visit>
  void for_each_number(Levels& levels, Visit visit) const {
    for (int block = 0; block < 4; ++block) {
      const int s = block % 2 == 0 ? 1 : -1;
      for (int multiplet = 0; roster.shape().has(block / 2, s) && multiplet < roster.shape().multiplets();
           ++multiplet) {
        for (auto& psi : levels[block / 2].values())
          std::ranges::for_each(numbers_of(part(psi, multiplet, s)), std::ref(visit));
      }
    }
  }
};

using TwoDoublets = BosonFields<double, 2, 0>;

TwoDoublets with_second_doublet(Dice& dice, const Geometry& box, bool hypercharge) {
  TwoDoublets f(box, hypercharge);
  const BosonFields<> first = dice.bosons(box);
  f.u = first.u;
  f.phi = first.phi;
  f.doublet(1) = dice.field<HiggsMatrix<>>(box);
  for (int j = 0; hypercharge && j < 3; ++j) (*f.b)[axes[j]] = dice.field<double>(box, 7);
  return f;
}

enum class Sweep { staggered, leapfrog, with_forces };

template <class Real, int n>
void compare_with_plain(const Geometry& box, const DiracOperator& h, Sweep sweep, bool hypercharge = false) {
  BOOST_TEST_INFO_SCOPE("sites " << box.name() << ", r " << h.wilson().doublet << " and " << h.wilson().singlet
                                 << ", sweep " << static_cast<int>(sweep));
  Dice dice(3);
  Bench<Real, n> bench(box, h, sweep == Sweep::staggered, false, hypercharge);
  auto fields = bench.randomise(dice);
  constexpr Index first = 3;
  constexpr Index steps = 5;
  detail::FermionForce source(box, bench.roster.coupled_doublets(), hypercharge);
  for (Index step = first; step < first + steps; ++step) {
    const auto f = with_second_doublet(dice, box, hypercharge);
    if (sweep == Sweep::with_forces) {
      bench.store->push(step, f, source, nullptr);
    } else {
      bench.store->queue(f);
    }
    for (const Index i : {Index{1}, bench.count - 1}) {
      SpinorField<n>& other = fields[i][1 - step % 2];
      for_each_site(box, [&](Site x) {
        other[x] = detail::leapfrog_step(other[x], dirac(f, h, fields[i][step % 2], x), bench.dt);
      });
    }
  }
  if (sweep != Sweep::with_forces) bench.store->ride(first, std::array{first + 1, first + 2, first + 4});
  for (const Index i : {Index{1}, bench.count - 1}) {
    const auto fast = bench.get(i);
    BOOST_TEST(distance(fast[0], fields[i][0]) + distance(fast[1], fields[i][1]) <
               100 * std::numeric_limits<Real>::epsilon());
  }
}

template <class Real>
void compare_all_with_plain() {
  using enum DiracStencil;
  Dice dice(4);
  const ComplexMatrix shared = dice.matrix(4);
  const ComplexMatrix diagonal = Eigen::Vector2cd(0.2, -0.4).asDiagonal();
  for (const Geometry& box : awkward_boxes()) {
    for (const WilsonCoefficients r : {WilsonCoefficients{1, 1, plain},
                                       {0.4, 0.4, plain},
                                       {1, -1, plain},
                                       {0.5, -0.5, plain},
                                       {1, 1, improved},
                                       {0.5, -0.5, improved}}) {
      for (const Sweep sweep : {Sweep::staggered, Sweep::leapfrog, Sweep::with_forces}) {
        compare_with_plain<Real, 1>(box, {r, Yukawa()}, sweep);
        compare_with_plain<Real, 1>(box, {r, {diagonal, diagonal}}, sweep);
        compare_with_plain<Real, 2>(box, {r, {shared, shared}}, sweep);
        compare_with_plain<Real, 2>(box, {r, Yukawa::of_doublets({Yukawa(r.singlet - 1, 2), {shared, shared}})}, sweep);
        compare_with_plain<Real, 1>(box, {r, Yukawa()}, sweep, true);
        compare_with_plain<Real, 2>(box, {r, {shared, shared}}, sweep, true);
        if (sweep == Sweep::staggered) continue;
        compare_with_plain<Real, 3>(box, {r, dice.yukawa(3, r.singlet == 1)}, sweep);
        compare_with_plain<Real, 3>(box, {r, yukawa_from(standard_model_spectrum())}, sweep);
        compare_with_plain<Real, 2>(box, {r, dice.yukawa(2)}, sweep);
        compare_with_plain<Real, 1>(box, {r, {diagonal, dice.matrix(2)}}, sweep);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(simd_steps_equal_plain_ones_in_float) { compare_all_with_plain<float>(); }
BOOST_AUTO_TEST_CASE(simd_steps_equal_plain_ones_in_double) { compare_all_with_plain<double>(); }

template <int n>
void compare_forces_with_gradient(const DiracOperator& h, bool hypercharge = false) {
  Dice dice(5);
  const Geometry box{3, 9, 2};
  Bench<double, n> bench(box, h, false, false, hypercharge);
  const auto fields = bench.randomise(dice);
  const auto energy = [&](const TwoDoublets& bosons) {
    double sum = 0;
    for (Index i = 0; i < bench.count; ++i)
      sum += bench.roster.weight(i) * overlap(fields[i][0], apply_h(bosons, h, fields[i][0]));
    return sum;
  };
  const auto f = with_second_doublet(dice, box, hypercharge);
  const int doublets = bench.roster.coupled_doublets();
  detail::FermionForce source(box, doublets, hypercharge);
  detail::ChargeField charge(box);
  const auto tallies = bench.store->push(0, f, source, &charge);
  const double plain = overlap(fields[1][0], apply_h(f, h, fields[1][0]));
  BOOST_TEST(std::abs(tallies[1].energy - plain) < 1e-11);
  BOOST_TEST(std::abs(bench.store->energy(0, f)[1].energy - plain) < 1e-11);

  const auto after = [&](Index i) { return bench.get(i)[1]; };
  double number = 0;
  for (const auto& other : {fields[1][1], after(1)})
    number += sum_over_sites(box, [&](Site x) { return detail::fermion_number(fields[1][0][x], other[x]) / 2; });
  BOOST_TEST(std::abs(tallies[1].number - number) < 1e-11);

  detail::FermionForce plain_source(box, doublets, true);
  detail::ChargeField plain_charge(box);
  for (Index i = 0; i < bench.count; ++i) {
    const SpinorField<n>& psi = fields[i][0];
    const SpinorField<n> next = after(i);
    const double weight = bench.roster.weight(i);
    for_each_site(box, [&](Site x) {
      for (const Axis j : axes) {
        const auto [isospin, hyper] = weight * detail::gauge_current(f, h, psi, x, j);
        plain_source.current[x][j] += isospin;
        (*plain_source.current_y)[x][j] += hyper;
      }
      for (int a = 0; a < doublets; ++a)
        plain_source.yukawa[a][x] += weight * detail::yukawa_force(h.yukawa(), a, psi[x]);
      plain_charge[x] += weight * detail::fermion_charge(psi[x], next[x]);
      if (!hypercharge) plain_charge[x].hyper = 0;
    });
  }
  BOOST_TEST(distance(source.current, plain_source.current) + distance(charge, plain_charge) < 1e-13);
  if (hypercharge) BOOST_TEST(distance(*source.current_y, *plain_source.current_y) < 1e-13);
  for (int a = 0; a < doublets; ++a) BOOST_TEST(distance(source.yukawa[a], plain_source.yukawa[a]) < 1e-13);

  const auto slope = [&](const auto& nudge) { return gradient([&](double by) { return energy(nudge(f, by)); }); };
  for (const Site x : {box.site(2, 8, 1), box.site(1, 4, 0)}) {
    const auto d_phi = dice.value<HiggsMatrix<>>();
    for (const int a : {0, 1})
      BOOST_TEST(std::abs(slope(higgs_nudge(x, d_phi, a)) - (a < doublets ? 2 * dot(source.yukawa[a][x], d_phi) : 0)) <
                 1e-7);
    for (const Axis j : axes) {
      const auto d_a = dice.value<SU2Algebra<>>();
      BOOST_TEST(std::abs(slope(link_nudge(x, j, d_a)) - dot(source.current[x][j], d_a)) < 1e-7);
      const auto hyper_nudge = [=](TwoDoublets moved, double by) {
        (*moved.b)[j][x] += by;
        return moved;
      };
      if (hypercharge) BOOST_TEST(std::abs(slope(hyper_nudge) - (*source.current_y)[x][j]) < 1e-7);
    }
  }
}

BOOST_AUTO_TEST_CASE(bilinears_equal_plain_ones_and_forces_are_minus_the_gradient_of_the_energy) {
  compare_forces_with_gradient<1>({{1, 1, DiracStencil::plain}, Yukawa()});
  compare_forces_with_gradient<1>({{0.3, -0.3, DiracStencil::plain}, Yukawa(0.4)});
  compare_forces_with_gradient<1>({{-0.6, 0.6, DiracStencil::plain}, Dice(6).yukawa(1)});
  compare_forces_with_gradient<1>({{1, 1}, Yukawa()});
  compare_forces_with_gradient<1>({{0.3, -0.3}, Yukawa(0.4)});
  compare_forces_with_gradient<1>({{-0.6, 0.6}, Dice(6).yukawa(1)});
  compare_forces_with_gradient<1>({{1, -1, DiracStencil::plain}, Yukawa()}, true);
  compare_forces_with_gradient<2>({{0.5, -0.5}, Dice(6).yukawa(2)}, true);
  compare_forces_with_gradient<3>({{0.5, -0.5}, yukawa_from(standard_model_spectrum())});
  compare_forces_with_gradient<2>({{1.2, 1.2}, Dice(6).yukawa(2)});
  compare_forces_with_gradient<2>({{0.5, -0.5}, Yukawa::of_doublets({Dice(6).yukawa(2), Dice(7).yukawa(2)})});
}

template <class Real, int n>
void compare_filter_with_plain(const Geometry& box, const DiracOperator& h, bool staggered, bool shared,
                               bool hypercharge = false) {
  BOOST_TEST_INFO_SCOPE("sites " << box.name() << ", staggered " << staggered << ", shared " << shared);
  Dice dice(9);
  Bench<Real, n> bench(box, h, staggered, shared, hypercharge);
  const auto fields = bench.randomise(dice);
  const auto f = with_second_doublet(dice, box, hypercharge);
  for (const Index step : {2, 3}) {
    Lattice<double> density(box);
    Lattice<double> expected(box);
    const auto tallies = bench.store->filtered_number(step, f, &density);
    for (Index i = 0; i < bench.count; ++i) {
      const SpinorField<n>& now = fields[i][step % 2];
      const SpinorField<n> chi = filtered(f, now);
      const SpinorField<n> mean =
          filtered(f, make_lattice(box, [&](Site x) {
                     return detail::leapfrog_step(fields[i][1 - step % 2][x], dirac(f, h, now, x), -bench.dt / 2);
                   }));
      using detail::fermion_number;
      const auto at = [&](Site x) {
        return shared ? (fermion_number(chi[x], chi[x]) + fermion_number(mean[x], mean[x])) / 2
                      : fermion_number(chi[x], mean[x]);
      };
      BOOST_TEST(std::abs(tallies[i].number - sum_over_sites(box, at)) < 200 * std::numeric_limits<Real>::epsilon());
      for_each_site(box, [&](Site x) { expected[x] += bench.roster.weight(i) * at(x); });
    }
    BOOST_TEST(distance(density, expected) < 20 * std::numeric_limits<Real>::epsilon());
  }
}

BOOST_AUTO_TEST_CASE(the_fast_filter_equals_the_plain_one) {
  for (const Geometry& box : awkward_boxes()) {
    compare_filter_with_plain<float, 1>(box, {{}, Yukawa(0.3)}, true, true);
    compare_filter_with_plain<double, 1>(box, {{}, Yukawa()}, true, false);
    compare_filter_with_plain<double, 2>(box, {{1, 1, DiracStencil::plain}, Dice(6).yukawa(2)}, false, false);
    compare_filter_with_plain<double, 2>(box, {{}, Dice(6).yukawa(2)}, false, false, true);
  }
}

BOOST_AUTO_TEST_CASE(the_fft_of_a_long_line_equals_the_plain_sum) {
  using Spinor = TwoSpinor<SimdReal>;
  for (const int length : {7, 20}) {
    Dice dice(8);
    std::vector<Spinor> plain(std::size_t{2} * length);
    for (Spinor& mode : plain) {
      for (int lane = 1; lane < detail::lanes<double>; ++lane) detail::set_lane(mode, lane, dice.value<TwoSpinor<>>());
    }
    std::vector<Spinor> fast = plain;
    detail::LineTransform<double>{length}(plain.data(), 2);
    detail::LongLineTransform<double>{length}(fast.data(), 2);
    for (std::size_t x = 0; x < plain.size(); ++x)
      BOOST_TEST((detail::sum_lanes<double>(dot(fast[x] - plain[x], fast[x] - plain[x])) < 1e-26));
  }
}

BOOST_AUTO_TEST_SUITE_END()
