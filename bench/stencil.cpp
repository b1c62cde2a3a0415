// The stencil of the example own_simd_stencil, as a user runs it: plain and with SIMD, both on all threads. A unit is
// one site.
#include <chrono>
#include <iostream>
#include <memory>

#include "timing.hpp"

namespace example {
#undef main  // which the linter renames too
#define main \
  unused();  \
  [[maybe_unused]] void run
#include "../examples/library/own_simd_stencil.cpp"
#undef main
}  // namespace example

namespace bench {

void add_stencil() {
  for (const Geometry& box : boxes()) {
    const auto links = [=] { return detail::random_fields<BosonFields<>>(box).u; };
    const auto sites = static_cast<double>(box.volume());
    add("stencil/plain/" + label(box), {}, 30, [=] {
      const auto u = std::make_shared<std::array<GaugeField<>, 2>>(std::array{links(), links()});
      return Work{sites, [=] { example::smear((*u)[0], (*u)[1]); }};
    });
    add("stencil/simd/" + label(box), {}, 30, [=] {
      const SimdLoop simd(box, 1);
      const auto u =
          std::make_shared<std::array<GaugeField<SimdReal>, 2>>(std::array{simd.pack(links()), simd.pack(links())});
      return Work{sites, [=] { example::smear(simd, (*u)[0], (*u)[1]); }};
    });
  }
}

}  // namespace bench
