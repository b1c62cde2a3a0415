// N_cs with no drift at all, for the sphaleron rate. The links alone are flowed until they reach a vacuum, where N_cs
// is an integer. The system's own N_cs says which one.
#pragma once

#include <ewlat/bosons/link_flow.hpp>
#include <ewlat/systems/reading.hpp>
#include <optional>

namespace ewlat::inline EWLAT_SIMD {

struct TiedChernSimons {
  Index vacuum = 0;         ///< the N_cs of the vacuum that the links flow to, counted from the first one
  double chern_simons = 0;  ///< that of the links themselves, on the same scale
  double slip = 0;          ///< by how much the system's N_cs has missed an integer since the last tie
};

/// Ties the N_cs of one system to a vacuum, each time that it is called. Do that so often that the slip stays well
/// below ½. On L³ sites it takes about L²/2 steps of the flow.
class VacuumTie {
 public:
  template <detail::WithFields S>
  TiedChernSimons operator()(const S& system) {
    return tie(detail::with_view(system, [](const detail::BosonView& f) { return copy_of(f.links()); }),
               system.chern_simons());
  }

 private:
  TiedChernSimons tie(const GaugeField<>& u, double n_cs);

  std::optional<double> last_;  ///< the system's N_cs, carried to the last vacuum
  Index vacuum_ = 0;
};

#if EWLAT_DEFINITIONS

EWLAT_INLINE TiedChernSimons VacuumTie::tie(const GaugeField<>& u, double n_cs) {
  using namespace detail;
  const Geometry& box = u.geometry();
  const Sweep<float> sweep{BasicSimdLoop<float>::lean(box)};
  const LinkFlow<float> flow(sweep);
  ChernSimonsSums<float> sums(sweep);
  auto links = flow.unfilled();
  sweep.loop().pack(u, links);
  double change = flow.follow(links, LinkFlow<float>::smoothing, sums).improved;
  // A field holds an N_cs of at most about its energy times its size: this leaves under 0.02.
  const double side = std::max({box[axis_x], box[axis_y], box[axis_z]});
  auto before = flow.unfilled();
  for (Index steps = 0; 3 * flow.roughness(links) * static_cast<double>(box.volume()) * side > 0.5;) {
    if (static_cast<double>(steps) > 1000 * side * side) throw Breakdown("the links do not flow to a vacuum");
    const auto stride = static_cast<int>(std::min<Index>(2 + steps / 4, 32));
    flow.copy(links, before);
    flow.flow(links, stride);
    change += sums.by_chord(before, before, links).improved;
    steps += stride;
  }
  const double moved = n_cs + change - last_.value_or(n_cs + change);
  last_ = n_cs + change;
  vacuum_ += std::llround(moved);
  return {vacuum_, static_cast<double>(vacuum_) - change, moved - std::round(moved)};
}

#endif

}  // namespace ewlat::inline EWLAT_SIMD
