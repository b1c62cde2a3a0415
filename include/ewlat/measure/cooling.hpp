// The topology of a field once its short waves have been flowed away. In the broken phase a long flow ends in a vacuum,
// where N_cs and N_w are the same integer. With hypercharge a magnetic field outlasts it, and N_cs − N_cs_Y is that
// integer.
#pragma once

#include <ewlat/bosons/flow.hpp>
#include <ewlat/measure/photon.hpp>
#include <memory>

namespace ewlat::inline EWLAT_SIMD {

struct CooledTopology {
  double chern_simons;    ///< the system's N_cs, plus its change along the flow
  double winding;         ///< N_w of the flowed fields
  double chern_simons_y;  ///< and their N_cs_Y
};

/// After a flow time τ, in lattice units. The system stays as it is. `doublet` is as for leading_doublet().
template <detail::WithFields S>
CooledTopology cooled_topology(const S& system, double tau, std::optional<int> doublet = {},
                               const std::function<void(double)>& progress = {}) {
  GradientFlow flow(system);
  flow.advance(tau, progress);
  const detail::BosonView cooled = view_of(flow);
  return {flow.chern_simons(), static_cast<double>(winding_number(detail::higgs_of(cooled, doublet))),
          detail::hyper_chern_simons_of(cooled)};
}

/// Makes the columns N_cs_cooled, N_w_cooled and N_cs_Y_cooled. Where several stand in a table, they share one flow for
/// each row.
class CooledColumns {
  struct Shared {
    double tau;
    std::optional<int> doublet;
    std::function<void(double)> progress;
    // A result, until a column asks that has had it.
    const void* system = nullptr;
    Index step = 0;
    double chern_simons = 0;
    std::vector<std::string_view> readers{};
    CooledTopology topology{};
  };

 public:
  class Column {
   public:
    template <detail::WithFields S>
    double operator()(const S& system) const {
      Shared& kept = *shared_;
      if (kept.system != &system || kept.step != system.step() || kept.chern_simons != system.chern_simons() ||
          std::ranges::count(kept.readers, name) > 0) {
        kept.topology = cooled_topology(system, kept.tau, kept.doublet, kept.progress);
        std::tie(kept.system, kept.step, kept.chern_simons) = std::tuple(&system, system.step(), system.chern_simons());
        kept.readers.clear();
      }
      kept.readers.push_back(name);
      return kept.topology.*value_;
    }

    std::string_view name;

   private:
    friend class CooledColumns;
    Column(const CooledColumns& cooling, std::string_view called, double CooledTopology::*value)
        : name(called), value_(value), shared_(cooling.shared_) {}

    double CooledTopology::*value_;
    std::shared_ptr<Shared> shared_;
  };

  /// With the arguments of cooled_topology(). Runs that go side by side each need their own.
  explicit CooledColumns(double tau, std::optional<int> doublet = {}, std::function<void(double)> progress = {})
      : shared_(std::make_shared<Shared>(Shared{tau, doublet, std::move(progress)})) {
    detail::require_within("the flow time", tau, 0.0, 1e7);
  }

  [[nodiscard]] Column chern_simons() const { return {*this, "N_cs_cooled", &CooledTopology::chern_simons}; }
  [[nodiscard]] Column winding() const { return {*this, "N_w_cooled", &CooledTopology::winding}; }
  [[nodiscard]] Column chern_simons_y() const { return {*this, "N_cs_Y_cooled", &CooledTopology::chern_simons_y}; }

 private:
  std::shared_ptr<Shared> shared_;
};

}  // namespace ewlat::inline EWLAT_SIMD
