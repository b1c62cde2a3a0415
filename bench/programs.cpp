// Whole runs of `sphaleron`, from the start of the process to its end.
#include <cstdlib>

#include "timing.hpp"

namespace bench {

void add_programs() {
  const auto add_run = [](const std::string& name, const std::string& options, double sites, double members,
                          double mh_t) {
    const double units = sites * members * static_cast<double>(steps_until(mh_t, {}, Leapfrog{}.dt));
    const std::string command =
        R"(out=$(mktemp -d) && "$EWLAT_BUILD/examples/sphaleron" --out "$out" )" + options + R"( >&2 && rm -r "$out")";
    add(name, {.flops = 250}, 1, [=] {
      return Work{units, [=] { detail::require(std::system(command.c_str()) == 0, "this failed: ", command); }};
    });
  };
  add_run("program/sphaleron/32", "", 32 * 32 * 32, 1024, 40);
  // An eighth of a default run, measured as often for each step. Its set-up weighs eight times as much.
  add_run("program/sphaleron/64", "--sites 64 --members 256 --transitions 1 --duration 5 --measure-every 10",
          64 * 64 * 64, 512, 5);
}

}  // namespace bench
