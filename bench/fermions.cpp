// The Dirac update, riding and coupled, and the set-up of an ensemble. A unit is one site of one member.
#include <memory>

#include "timing.hpp"

namespace bench {
namespace {

constexpr double dt = 0.05;
constexpr int window = 10;  // the steps between two rows of a default run

struct Content {
  std::string name;
  FermionCouplings couplings;
  Precision precision = Precision::float32;
  BosonCouplings bosons{};
};

FermionCouplings as_in_paper(const Yukawa& yukawa = Yukawa(), double wilson_r = paper_preset.wilson_r) {
  FermionCouplings couplings = with_preset({.fermions = {.yukawa = yukawa}}, paper_preset).fermions;
  couplings.wilson_r = wilson_r;
  return couplings;
}

Yukawa top_quark() { return yukawa_from(FlavourSpectrum{.up = {172.57}}); }

std::vector<Content> contents() {
  const BosonCouplings mixed{.sin2_theta_w = standard_model_bosons().sin2_theta_w};
  return {{"massless", as_in_paper()},
          {"massless-double", as_in_paper(), Precision::float64},
          {"massless-r0.5", as_in_paper(Yukawa(), 0.5)},
          {"improved", {}},
          {"improved-yukawa", {.yukawa = Yukawa(0.1)}},
          {"improved-yukawa-hypercharge", {.yukawa = Yukawa(0.1)}, Precision::float32, mixed},
          {"top", {.yukawa = top_quark()}},
          {"top-hypercharge", {.yukawa = top_quark()}, Precision::float32, mixed},
          {"yukawa", as_in_paper(Yukawa(0.1))},
          {"yukawa-double", as_in_paper(Yukawa(0.1)), Precision::float64},
          {"three-copies", as_in_paper(Yukawa(0.1, 3))},
          {"standard-model", as_in_paper(yukawa_from(standard_model_spectrum()))}};
}

/// At least two batches for each thread, and otherwise about `bytes` in all, which is well past any cache.
Probing ensemble_for(const Geometry& box, const Content& content, double bytes) {
  const Yukawa& yukawa = content.couplings.yukawa;
  const double weight = yukawa.largest() == 0 ? 1 : yukawa.left_equals_right() ? 2 : 12;
  const auto members = static_cast<Index>(bytes / (64 * weight * static_cast<double>(box.volume())));
  const Index least = std::max(
      detail::sea_states(yukawa, content.bosons.hypercharge()),
      Index{2} * threads() * (content.precision == Precision::float32 ? detail::lanes<float> : detail::lanes<double>));
  return {probing_members(std::clamp<Index>(members, least, std::max<Index>(least, 512)), yukawa), 1, 1,
          paper_preset.mirrored_sky};
}

/// The fields of an ensemble, and the middle of a sphaleron for them to move in.
struct Riders {
  Riders(const Geometry& box, const Content& content, const Ensemble& ensemble)
      : roster(box, DiracOperator(content.couplings), ensemble, content.couplings.yukawa.left_equals_right(), false,
               content.bosons.hypercharge()),
        store(detail::make_cpu_store(roster, content.precision, dt)),
        bosons(box, roster.hypercharge()) {
    HandmadeSphaleron(box, {}).fill(24, bosons);
  }

  void set_up() const {
    store->hold({0, roster.size()});
    store->start({HiggsMatrix<>{detail::vacuum_higgs({})}}, bosons);
  }
  [[nodiscard]] double units() const { return static_cast<double>(roster.size() * bosons.geometry().volume()); }

  detail::Roster roster;
  std::unique_ptr<detail::FieldStore> store;
  BosonFields<> bosons;
};

/// The kernel alone: the window is filled anew outside the timing.
Work riding(const Geometry& box, const Content& content, const Probing& ensemble) {
  const auto riders = std::make_shared<Riders>(box, content, ensemble);
  riders->set_up();
  return {window * riders->units(), [riders] { riders->store->ride(0, {}); },
          [riders] {
            for (int step = 0; step < window; ++step) riders->store->queue(riders->bosons);
          }};
}

/// Whole steps as `tachyonic` takes them: with the bosons, N_cs, and the fermions' observables at every tenth.
Work coupled(const Geometry& box, const Content& content, const Probing& ensemble, int steps) {
  const Model model{content.bosons, content.couplings};
  const auto system = std::make_shared<CoupledSystem<>>(model, tachyonic_start(box, model, 1), ensemble, Leapfrog{dt},
                                                        Resources{content.precision});
  return {steps * static_cast<double>(system->footprint().fields * box.volume()), [=] { system->advance(steps); }};
}

/// A row of a table with the filter, and the step of the same fields that it is measured in.
void add_filter(const std::string& name, const Content& content, const Probing& ensemble) {
  const Geometry box{32};
  add("filter/" + name + "/step", {}, 5, [=] { return riding(box, content, ensemble); });
  add("filter/" + name + "/row", {}, 5, [=] {
    const auto riders = std::make_shared<Riders>(box, content, ensemble);
    riders->set_up();
    return Work{riders->units(), [riders] { riders->store->filtered_number(0, riders->bosons, nullptr); }};
  });
}

/// hψ for one four-spinor field, as the equations write it: in double, on one thread, and with singlets.
template <int families>
Work plain_dirac(const Geometry& box, const FermionCouplings& couplings) {
  set_threads(1);
  const auto fields = std::make_shared<std::array<Lattice<WilsonFermion<families>>, 2>>(
      std::array{Lattice<WilsonFermion<families>>(box), Lattice<WilsonFermion<families>>(box)});
  return {static_cast<double>(box.volume()), [=, bosons = BosonFields<>(box), h = DiracOperator(couplings)] {
            for_each_site(box, [&](Site x) { (*fields)[1][x] = dirac(bosons, h, (*fields)[0], x); });
          }};
}

}  // namespace

void add_fermions() {
  constexpr Count staggered{.flops = 250};
  const std::map<std::string, std::array<Count, 2>> counts{{"massless", {staggered, {.flops = 670, .bytes = 192}}},
                                                           {"improved", {improved_riding, improved_coupled}}};
  for (const Content& content : contents()) {
    const bool counted = counts.contains(content.name);
    const auto [riding_count, coupled_count] = counted ? counts.at(content.name) : std::array<Count, 2>{};
    const bool compared = counted || content.name == "yukawa";
    for (const Geometry& box : boxes()) {
      const std::string name = content.name + "/" + label(box);
      const bool headline = compared && box == Geometry{32};
      const Probing few = ensemble_for(box, content, 1.5e8);
      add("riding/" + name, riding_count, compared ? 20 : 3, [=] { return riding(box, content, few); });
      add("coupled/" + name, coupled_count, headline ? 5 : 2, [=] {
        return coupled(box, content, headline ? Probing{512, 1} : few, compared ? window : 2);
      });
    }
  }
  add_filter("top", {"", {.yukawa = top_quark()}}, {128, 1});
  add_filter("massless", {}, {256, 1});
  const Content massless = contents()[0];
  const Geometry large{128};
  add("riding/massless/128", staggered, 3, [=] {
    return riding(large, massless, {Index{threads()} * detail::lanes<float>, 1});
  });
  add("riding/one-thread/32", staggered, 20, [=] {
    const Probing ensemble = ensemble_for(Geometry{32}, massless, 1.5e8);
    set_threads(1);
    return riding(Geometry{32}, massless, ensemble);
  });

  for (const Geometry& box : boxes()) {
    const auto set_up = [=](const Ensemble& ensemble) {
      return [=] {
        const auto riders = std::make_shared<Riders>(box, massless, ensemble);
        return Work{riders->units(), [riders] { riders->set_up(); }};
      };
    };
    // One sample, since only the first has to ask the system for its memory.
    add("set-up/probing/" + label(box), {}, 1,
        set_up(box == Geometry{32} ? Probing{} : ensemble_for(box, massless, 1e9)));
    add("set-up/male-female/" + label(box), {}, 1, set_up(MaleFemale{Index{threads()} * detail::lanes<float>}));
    add("plain/dirac/massless/" + label(box), {}, 3, [=] { return plain_dirac<1>(box, as_in_paper()); });
    add("plain/dirac/yukawa/" + label(box), {}, 3, [=] { return plain_dirac<1>(box, as_in_paper(Yukawa(0.1))); });
  }
  add("plain/dirac/standard-model/32", {}, 3, [] { return plain_dirac<3>(Geometry{32}, contents().back().couplings); });
}

}  // namespace bench
