// The CPU as a device, and the rest of what `index.d.ts` declares.
#include <cstring>

#include "binding/device.h"
#include "binding/plans.h"
#include "runtime/core_count.h"
#include "runtime/instruction_sets.h"
#include "runtime/thread_pool.h"

namespace x {
namespace {

struct Cpu : Device {
  explicit Cpu(napi_env env) : Device(env, hostMemory, 384 << 20) { isa.addKernels(kernels); }

  void enter() override { ThreadPool::current = threads.get(); }
  void read(void* host, const void* block, size_t bytes) override { std::memcpy(host, block, bytes); }
  void write(void* block, const void* host, size_t bytes) override { std::memcpy(block, host, bytes); }

  InstructionSet isa = chooseInstructionSet();
  std::unique_ptr<ThreadPool> threads = std::make_unique<ThreadPool>(defaultThreadCount());
  Plans plans{*this};
};

Napi::Value getThreadCount(Cpu& cpu, const Call& call) { return numberOf(call, cpu.threads->size()); }

Napi::Value setThreadCount(Cpu& cpu, const Call& call) {
  const int64_t threads = integerOf(call[0]);
  require(threads >= 1 && threads <= ThreadPool::maxThreads, "setNumThreads: threads must be from 1 to ",
          ThreadPool::maxThreads, ", got ", threads);
  if (threads != cpu.threads->size()) cpu.threads = std::make_unique<ThreadPool>(int(threads));
  return {};
}

Napi::Value runPlanNow(Cpu& cpu, const Call& call) { return cpu.plans.run(call); }

Napi::Value startPlan(Cpu& cpu, const Call& call) { return cpu.plans.start(call, cpu.threads->size()); }

Napi::Value withProcessLock(Cpu&, const Call& call) {
  require(call[0].IsFunction(), "withProcessLock: expected a function");
  static std::recursive_mutex mutex;
  std::lock_guard lock(mutex);
  // The C function returns even if the worker is killed meanwhile, and leaves an exception pending for the caller.
  napi_value result = nullptr;
  napi_call_function(call.Env(), call.This(), call[0], 0, nullptr, &result);
  return {call.Env(), result};
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  Cpu* cpu = guarded(env, [&] { return new Cpu(env); });
  defineDevice(exports, cpu);
  exports["isa"] = cpu->isa.name;
  exports["availableIsas"] = namesOf(env, availableInstructionSets());
  define<getThreadCount>(exports, "getThreadCount", cpu);
  define<setThreadCount>(exports, "setThreadCount", cpu);
  define<runPlanNow>(exports, "runPlan", cpu);
  define<startPlan>(exports, "startPlan", cpu);
  define<withProcessLock>(exports, "withProcessLock", cpu);
  return exports;
}

} // namespace
} // namespace x

using x::initialize;
NODE_API_MODULE(x_native, initialize)
