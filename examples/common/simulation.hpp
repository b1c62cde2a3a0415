// Wraps a system and its columns as a Simulation.
#pragma once

#include <ewlat/ewlat.hpp>
#include <ewlat/ext/snapshot.hpp>
#include <sstream>

#include "plan.hpp"

namespace program {

template <ewlat::System S>
class SimulationOf final : public Simulation {
 public:
  template <ewlat::Observable<S>... Columns>
  explicit SimulationOf(S system, Columns... columns)
      : system_(std::move(system)), table_(ewlat::CsvTable(line_, columns...)), header_(take_line()) {}

  [[nodiscard]] ewlat::Index step() const override { return system_.step(); }
  [[nodiscard]] std::string header() const override { return header_; }

  void check(const ewlat::Schedule& schedule) const override { ewlat::last_step(system_, schedule); }
  bool evolve(const ewlat::Schedule& schedule, const std::function<void(const std::string&)>& on_row) override {
    return ewlat::evolve(system_, schedule, table_, [&](const S& /*system*/) { on_row(take_line()); });
  }

  void save(const std::filesystem::path& file, const std::string& notes, const ewlat::Ranks& ranks) const override {
    ewlat::save_checkpoint(file, system_, notes, ranks);
  }
  void load(const std::filesystem::path& file, const ewlat::Ranks& ranks) override {
    ewlat::load_checkpoint(file, system_, ranks);
  }
  void snapshot(const std::filesystem::path& file, const ewlat::Ranks& ranks) const override {
    ewlat::save_snapshot(file, system_, ranks);
  }

 private:
  std::string take_line() { return std::exchange(line_, {}).str(); }

  S system_;
  std::ostringstream line_;
  std::function<void(const S&)> table_;
  std::string header_;
};

/// The columns of every program, and then `more`. Three colours add B and L at the end.
template <ewlat::System S, ewlat::Observable<S>... More>
std::unique_ptr<Simulation> simulation_of(S system, More... more) {
  using namespace ewlat;
  const auto with = [&](auto... last) {
    return std::make_unique<SimulationOf<S>>(std::move(system), Higgs2{}, ChernSimons{}, ChernSimonsClover{}, Winding{},
                                             SmoothWinding{}, FermionNumber{}, FermionNumberError{}, more..., last...);
  };
  if (system.model().fermions.yukawa.colours() == 1) return with();
  return with(BaryonNumber{}, BaryonNumberError{}, LeptonNumber{}, LeptonNumberError{});
}

}  // namespace program
