// The mirror images of a run.
#pragma once

namespace ewlat {

/// Both images reverse N_cs, N_w and N_f.
enum class MirrorImage {
  none,
  p,   ///< parity: x → −x
  cp,  ///< parity and complex conjugation
};

}  // namespace ewlat
