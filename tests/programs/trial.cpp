// A program with the options of sphaleron and no physics, whose columns have awkward names. TRIAL_FAULT names an error
// for the rank TRIAL_RANK alone to meet in mid-run.
#include <array>
#include <common/runner.hpp>
#include <cstdlib>
#include <ewlat/ewlat.hpp>

namespace trial {

using namespace ewlat;
using namespace program;

void meet(std::string_view fault) {
  if (fault == "lattice") Lattice<std::array<double, 4096>>(Geometry{1024}).values()[0] = {};
  if (fault == "allocation") throw std::bad_alloc();
  if (fault == "input") throw InvalidInput("a lone refusal");
  if (fault == "write") throw WriteError("a lone failure to write");
  if (fault == "breakdown") throw Breakdown("a lone breakdown");
  if (fault == "standard") throw std::logic_error("a lone mistake");
  if (fault == "unknown") throw 1;  // NOLINT(misc-throw-by-value-catch-by-reference)
}

class Counting final : public Simulation {
 public:
  explicit Counting(const Plan& plan) : steps_(plan.steps), rank_(plan.resources.ranks->rank()) {
    names = {"mH_t", "E(k=0,1)", "a_name_of_far_more_than_17_letters", "the \"last\""};
  }

  [[nodiscard]] Index step() const override { return step_; }
  void check(const Schedule& /*schedule*/) const override {}

  bool evolve(const Schedule& schedule, Runner& runner) override {
    const char* fault = std::getenv("TRIAL_FAULT");
    const char* rank = std::getenv("TRIAL_RANK");
    for (;; ++step_) {
      const auto n = static_cast<double>(step_);
      runner.add(table_file, {names, {{n, 2 * n, 3 * n, std::nan("")}}});
      if (step_ == steps_) return true;
      if (step_ == 2 && fault != nullptr && rank != nullptr && rank == cat(rank_)) meet(fault);
      if (!schedule.at_pause(n / static_cast<double>(steps_))) return false;
    }
  }

  void save(const std::filesystem::path& /*file*/, const std::string& /*notes*/) const override {}
  void load(const std::filesystem::path& /*file*/) override {}

 private:
  Index steps_;
  int rank_;
  Index step_ = 0;
};

Plan plan_five_steps(Parameters& p, const Resources& machine) {
  p.sampling.derive("none");
  Plan plan(p, machine);
  plan.end_at(p, 5 * plan.dt * plan.model.bosons.am_h);
  plan.after = [](const Plan&, const ObservableTable& table) {
    return Remarks{.doubts = {cat("E ends at ", table.column("E(k=0,1)").back())}};
  };
  plan.start = [](const Plan& run, const Parameters&) { return std::make_unique<Counting>(run); };
  return plan;
}

}  // namespace trial

int main(int argc, char** argv) {
  return program::run("sphaleron", "Counts to five.", trial::plan_five_steps, argc, argv);
}
