#include "quench_system.hpp"

template std::unique_ptr<program::Simulation> program::start_quench(const Plan&, const Parameters&,
                                                                    const Theory<ewlat::BubbleTransition>&);
