// Whole runs of the programs, from the start of the process to its end. A unit is one site and step, of one member if
// there are fermions.
#include <cstdlib>

#include "timing.hpp"

namespace bench {
namespace {

/// `beside` is a shell command that runs for as long.
void add_run(const std::string& name, const std::string& words, double units, Count count = {},
             const std::string& beside = "sleep 9999") {
  const std::string command =
      beside + R"( & other=$!; out=$(mktemp -d); "$EWLAT_BUILD"/examples/)" + words +
      R"( --preset paper --plot false --out "$out" >"$out.log" 2>&1; status=$?; kill $other; )" +
      R"([ $status = 0 ] || cat "$out.log" >&2; rm -r "$out" "$out.log"; exit $status)";
  add("program/" + name, count, 1, [=] {
    return Work{units, [=] { detail::require(std::system(command.c_str()) == 0, "this failed: ", words); }};
  });
}

}  // namespace

void add_programs() {
  const auto units = [](double side, double members, double mh_t) {
    return side * side * side * members * static_cast<double>(steps_until(mh_t, {}, paper_preset.dt));
  };
  // Parts of a run with the paper's settings, measured as often for each step. Their set-up weighs more than in a whole
  // one.
  const std::string riding = "sphaleron --transitions 1 --measure-every ";
  add_run("sphaleron/32", riding + "10 --duration 10", units(32, 1024, 10), {.flops = 250});
  add_run("sphaleron/64", riding + "10 --duration 5 --sites 64 --members 256", units(64, 512, 5), {.flops = 250});
  for (const std::string every : {"1", "10"}) {
    add_run("measure-every/" + every, riding + every + " --duration 2.5", units(32, 1024, 2.5));
    add_run("measure-every/coupled/" + every, "tachyonic --members 128 --until 3 --measure-every " + every,
            units(32, 256, 3));
  }

  for (const std::string threads : {"1", "2"}) {
    const auto add_busy = [&](const std::string& name, const std::string& words, double work) {
      add_run(detail::text("busy/", name, '/', threads), detail::text(words, " --threads ", threads), work, {},
              "while :; do :; done");
    };
    add_busy("bosons", "tachyonic --sampling none --until 10", units(32, 1, 10));
    add_busy("riding", riding + "10 --duration 20 --sites 16 --members 64", units(16, 128, 20));
    add_busy("coupled", "tachyonic --sites 16 --members 32 --until 10", units(16, 64, 10));
  }
}

}  // namespace bench
