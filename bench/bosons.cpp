// The bosonic step, N_cs, the winding and the sphaleron. A unit is one site. The plain versions use one thread.
#include <memory>

#include "timing.hpp"

namespace bench {
namespace {

constexpr double step_size = 0.05;

using UsualAction = detail::Action<BosonFields<>, QuarticPotential>;

/// The fields of a quench just after the Higgs field has fallen, plain and packed.
struct Quenched {
  explicit Quenched(const Geometry& box, double sin2_theta_w = 0)
      : couplings{.sin2_theta_w = sin2_theta_w},
        f(box),
        p(box, couplings.hypercharge()),
        packed(box, action),
        loop(SimdLoop::lean(box)),
        sums(detail::Sweep(loop)) {
    static std::map<int, BosonicSystem<>> evolved;
    const auto [entry, fresh] = evolved.try_emplace(box[axis_x], Model{}, tachyonic_start(box, {}, 1), Leapfrog{0.25});
    if (fresh) entry->second.advance(60);
    f = detail::fitted_to(couplings, entry->second.fields());
    p.e = entry->second.momenta().e;
    p.pi = entry->second.momenta().pi;
    packed.pack(f);
    packed.pack(p);
    loop.pack(f.u, links);
  }

  void plain_step() {
    for_each_site(f.geometry(), [&](Site x) { detail::drift<detail::Turn::leapfrog>(f, p, step_size, x); });
    for_each_site(f.geometry(), [&](Site x) { detail::kick(p, action, f, 0, step_size, x); });
  }

  BosonCouplings couplings;
  UsualAction action{couplings, QuarticPotential{couplings}};
  BosonFields<> f;
  BosonMomenta<> p;
  detail::PackedBosons<BosonFields<>, UsualAction, double> packed;
  SimdLoop loop;
  GaugeField<SimdReal> links{loop.slab()};
  GaugeField<SimdReal> middle{loop.slab()};
  detail::ChernSimonsSums<double> sums;
};

void step(detail::MovingBosons<BosonFields<>>& bosons, Index n = 0) {
  bosons.drift({detail::Turn::leapfrog, step_size, n, n % 2 == 1}, detail::Kick{0, step_size});
}

/// A step with a CP-odd term. As in `asymmetry`, each thread has a quench of its own.
template <std::floating_point Number>
void add_with_theta(const std::string& name, const Geometry& box, double sin2_theta_w = 0) {
  using Action = detail::Action<BosonFields<>, HiggsQuench, CpOddTerm>;
  add(name + "/" + label(box), {}, 30, [=] {
    const Quenched fields(box, sin2_theta_w);
    const Action action(fields.couplings, HiggsQuench(fields.couplings), CpOddTerm(fields.couplings, {.delta_cp = 1}));
    detail::PackedBosons<BosonFields<>, Action, Number> one(box, action);
    one.pack(fields.f);
    one.pack(fields.p);
    const auto all = std::make_shared<std::vector<decltype(one)>>(threads(), one);
    return Work{2.0 * threads() * static_cast<double>(box.volume()), [all] {
                  std::atomic<std::size_t> next = 0;
                  detail::in_teams(threads(), [&] {
                    auto& own = all->at(next++);
                    for (const Index n : {0, 1}) step(own, n);
                  });
                }};
  });
}

void add_kernel(const std::string& name, const Geometry& box, const std::function<void(Quenched&)>& kernel,
                double sin2_theta_w = 0, Count count = {}) {
  const bool slow = name.starts_with("plain") || box[axis_x] > 64;
  add(name + "/" + label(box), count, slow ? 3 : 60, [=] {
    const auto fields = std::make_shared<Quenched>(box, sin2_theta_w);
    if (name.starts_with("plain")) set_threads(1);
    return Work{static_cast<double>(box.volume()), [=] { kernel(*fields); }};
  });
}

}  // namespace

void add_bosons() {
  const auto one_step = [](Quenched& q) { step(q.packed); };
  add_kernel("bosons/step", Geometry{128}, one_step, 0, bosonic_step_from_memory);
  for (const Geometry& box : boxes()) {
    add_kernel("bosons/step", box, one_step, 0, bosonic_step);
    add_kernel("bosons/N_cs", box,
               [](Quenched& q) { benchmark::DoNotOptimize(q.sums.by_chord(q.links, q.middle, q.links)); });
    add_with_theta<float>("bosons/theta-in-float", box);
    add_with_theta<double>("bosons/theta", box);
    const double measured = standard_model_bosons().sin2_theta_w;
    add_kernel("bosons/step-hypercharge", box, one_step, measured);
    add_with_theta<float>("bosons/theta-in-float-hypercharge", box, measured);
    add_kernel("bosons/winding", box, [](Quenched& q) { benchmark::DoNotOptimize(winding_number(q.f.phi)); });
    add_kernel("bosons/sphaleron", box, [path = HandmadeSphaleron(box, {})](Quenched& q) { path.fill(20, q.f); });

    add_kernel("plain/step", box, [](Quenched& q) { q.plain_step(); });
    add_kernel("plain/N_cs", box,
               [](Quenched& q) { benchmark::DoNotOptimize(detail::magnetic_field_on_links(q.f.u)); });
    add_kernel("plain/winding", box, [](Quenched& q) {
      benchmark::DoNotOptimize(
          sum_over_sites(q.f.geometry(), [&](Site x) { return detail::cell_winding(q.f.phi, x); }));
    });
    add_kernel("plain/sphaleron", box, [sites = detail::sphaleron_sites(box, sphaleron_radius(box, {}))](Quenched& q) {
      const detail::SphaleronFormula formula(1, 1);
      for_each_site(q.f.geometry(), [&](Site x) { benchmark::DoNotOptimize(formula(sites, x)); });
    });
  }
}

}  // namespace bench
