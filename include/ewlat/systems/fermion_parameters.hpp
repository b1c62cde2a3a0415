// What a checkpoint stores of the fermions' definition, so that a system with another refuses it.
#pragma once

#include <ewlat/core/archive.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat::detail {

inline void archive_parameters(Archive& file, const Roster& roster, const FermionCouplings& couplings,
                               Precision precision, bool back_reaction) {
  const auto matrix = [](const ComplexMatrix& m) {
    return std::span(reinterpret_cast<const double*>(m.data()), 2 * m.size());
  };
  const auto draws = [&](const auto& ensemble) {
    if constexpr (requires { ensemble.seed; }) {
      file.parameter("members", static_cast<double>(ensemble.members));
      file.parameter("draws", static_cast<double>(roster.draws()));
      file.parameter("fermion_seed", std::array{static_cast<double>(ensemble.seed >> 32U),
                                                static_cast<double>(ensemble.seed & 0xffffffffU)});
    }
  };
  file.parameter("back_reaction", back_reaction ? 1 : 0);
  file.parameter("sampling", static_cast<double>(roster.ensemble().index()));
  std::visit(draws, roster.ensemble());
  file.parameter("staggered", roster.staggered() ? 1 : 0);
  file.parameter("precision", static_cast<double>(8 * bytes_of(precision)));
  file.parameter("wilson_r", couplings.wilson_r);
  file.parameter("yukawa_right", matrix(couplings.yukawa.right()));
  file.parameter("yukawa_left", matrix(couplings.yukawa.left()));
}

}  // namespace ewlat::detail
