// A program on the front end with no physics, whose columns have awkward names. TRIAL_FAULT names an error for the rank
// TRIAL_RANK alone to meet in mid-run.
#include <array>
#include <common/plan.hpp>
#include <common/text.hpp>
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
  explicit Counting(const Plan& plan) : steps_(plan.steps), rank_(plan.resources.ranks->rank()) {}

  [[nodiscard]] Index step() const override { return step_; }
  [[nodiscard]] std::string header() const override {
    return "mH_t,\"E(k=0,1)\",a_name_of_far_more_than_17_letters,\"the \"\"last\"\"\"\n";
  }
  void check(const Schedule& /*schedule*/) const override {}

  bool evolve(const Schedule& schedule, Recorder& recorder) override {
    const char* fault = std::getenv("TRIAL_FAULT");
    const char* rank = std::getenv("TRIAL_RANK");
    for (;; ++step_) {
      recorder.add(table_file, ObservableTable(cat(header(), step_, ',', 2 * step_, ',', 3 * step_, ",nan\n")));
      if (step_ == steps_) return true;
      if (step_ == 2 && fault != nullptr && rank != nullptr && rank == cat(rank_)) meet(fault);
      if (!schedule.at_pause(static_cast<double>(step_) / static_cast<double>(steps_))) return false;
    }
  }

  void save(const std::filesystem::path&, const std::string&, const Ranks&) const override {}
  void load(const std::filesystem::path&, const Ranks&) override {}

 private:
  Index steps_;
  int rank_;
  Index step_ = 0;
};

Plan plan_five_steps(Settings& settings, std::shared_ptr<const Ranks> ranks) {
  Plan plan(settings, std::move(ranks));
  plan.end_at(settings, 5 * plan.dt * plan.model.bosons.am_h);
  plan.closing_warnings.emplace_back(
      [](const ewlat::ObservableTable& table) { return cat("E ends at ", table.column("E(k=0,1)").back()); });
  plan.start = [](const Plan& p) { return std::make_unique<Counting>(p); };
  return plan;
}

}  // namespace trial

int main(int argc, char** argv) {
  return program::run({"trial", "Counts to five.", trial::plan_five_steps}, argc, argv);
}
