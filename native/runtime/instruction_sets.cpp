#include "runtime/instruction_sets.h"

#include <cstdlib>
#include <string>

#include "kernel_groups.h"

#define DECLARE_GROUP(group) X_KERNELS(group);
#define ADD_GROUP(group) addKernels_##group(kernels);
#define DEFINE_BUILD(isa)                                                                             \
  namespace isa {                                                                                     \
  X_SIMD_GROUPS(DECLARE_GROUP)                                                                        \
  inline void addKernels(Registry& kernels) { X_PORTABLE_GROUPS(ADD_GROUP) X_SIMD_GROUPS(ADD_GROUP) } \
  }

namespace x {

X_PORTABLE_GROUPS(DECLARE_GROUP)
// A set that was not built is never called, so it is not linked either.
DEFINE_BUILD(baseline)
DEFINE_BUILD(avx2)
DEFINE_BUILD(avx512)
DEFINE_BUILD(neon)

std::vector<InstructionSet> availableInstructionSets() {
  std::vector<InstructionSet> sets;
#if defined(X_EMULATE_AVX512)
  sets.push_back({"avx512", avx512::addKernels});
#elif defined(X_HAS_avx512)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx512f") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
    sets.push_back({"avx512", avx512::addKernels});
#endif
#ifdef X_HAS_avx2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back({"avx2", avx2::addKernels});
#endif
#ifdef X_HAS_neon
  sets.push_back({"neon", neon::addKernels});
#endif
#ifdef X_HAS_baseline
  sets.push_back({"baseline", baseline::addKernels});
#endif
  return sets;
}

InstructionSet chooseInstructionSet() {
  const char* wanted = std::getenv("X_ISA");
  std::string names;
  for (const InstructionSet& set : availableInstructionSets()) {
    if (!wanted || !*wanted || std::string(wanted) == set.name) return set;
    names.append(names.empty() ? "" : ", ") += set.name;
  }
  fail({"X_ISA is \"", wanted, "\", but this processor can run only: ", names.c_str()});
}

} // namespace x
