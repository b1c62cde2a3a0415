// The topology of a field once its short waves have been flowed away. In the broken phase a long flow ends in a vacuum,
// where N_cs and N_w are the same integer.
#pragma once

#include <ewlat/bosons/flow.hpp>
#include <ewlat/measure/columns.hpp>
#include <memory>

namespace ewlat::inline EWLAT_SIMD {

struct CooledTopology {
  double chern_simons;  ///< the system's N_cs, plus its change along the flow
  double winding;       ///< N_w of the flowed fields
};

/// After a flow time τ, in lattice units. The system stays as it is. `doublet` is as for leading_doublet().
template <detail::WithFields S>
CooledTopology cooled_topology(const S& system, double tau, std::optional<int> doublet = {},
                               const std::function<void(double)>& progress = {}) {
  GradientFlow flow(system);
  flow.advance(tau, progress);
  return {flow.chern_simons(), static_cast<double>(winding_number(detail::higgs_of(flow.fields(), doublet)))};
}

/// Makes the columns N_cs_cooled and N_w_cooled. Where both stand in a table, they share one flow for each row.
class CooledColumns {
  struct Shared {
    double tau;
    std::optional<int> doublet;
    std::function<void(double)> progress;
    // A result, until the other column has had it too.
    const void* system = nullptr;
    Index step = 0;
    double chern_simons = 0;
    std::string_view reader{};
    CooledTopology topology{};
  };

 public:
  class Column {
   public:
    template <detail::WithFields S>
    double operator()(const S& system) const {
      Shared& kept = *shared_;
      if (std::exchange(kept.system, nullptr) != &system || kept.step != system.step() ||
          kept.chern_simons != system.chern_simons() || kept.reader == name) {
        kept.topology = cooled_topology(system, kept.tau, kept.doublet, kept.progress);
        std::tie(kept.system, kept.step, kept.chern_simons, kept.reader) =
            std::tuple(&system, system.step(), system.chern_simons(), name);
      }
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

 private:
  std::shared_ptr<Shared> shared_;
};

}  // namespace ewlat::inline EWLAT_SIMD
