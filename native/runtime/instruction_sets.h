// Chooses among the builds of the vector kernels.
#pragma once

#include <vector>

#include "contracts/registry.h"

namespace x {

struct InstructionSet {
  const char* name;
  /// Adds the portable kernels, and the vector kernels of this build.
  void (*addKernels)(Registry&);
};

/// Those that this processor can run, best first.
std::vector<InstructionSet> availableInstructionSets();

/// The one that X_ISA names, or else the best.
InstructionSet chooseInstructionSet();

} // namespace x
