// Drives the thread of `forwardAsync` for ThreadSanitizer. The blocks are plain memory on purpose: only the thread's
// own ordering keeps their use from being a race.
#include <cstdio>
#include <cstdlib>

#include "runtime/plan_thread.h"
#include "runtime/scratch.h"
#include "runtime/thread_pool.h"

namespace x {
namespace {

constexpr int64_t length = 4096;

void check(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "Not true: %s\n", claim);
  std::_Exit(1);
}

void addOne(const Output& out, const View& input) {
  float* results = out.flat<float>(length);
  const float* values = input.flat<float>(length);
  require(values[0] >= 0, "a negative value");
  parallelTasks(8, [&](int64_t task) {
    const Scratch<float> one(1, 1.0f);
    for (int64_t at = task * length / 8; at < (task + 1) * length / 8; ++at) results[at] = values[at] + one[0];
  });
}

/// From slot 1 through the arena in slot 0 to slot 2.
std::vector<double> twoSteps() {
  constexpr double tensorTag = 3, float32 = double(DType::Float32);
  std::vector<double> calls;
  for (const auto& slots : {std::vector<double>{0, 1}, std::vector<double>{2, 0}}) {
    calls.insert(calls.end(), {0, 16});
    for (const double slot : slots) calls.insert(calls.end(), {tensorTag, slot, float32, 0, 1, length, 1});
  }
  return calls;
}

using Values = std::vector<float>;

Block blockOf(Values& values) { return {values.data(), length * int64_t(sizeof(float))}; }

/// Submits jobs, of which every seventh fails, and ends the thread after `awaited` of them.
void runJobs(const Registry& kernels, int count, int awaited) {
  Values arena(length), ownArena(length), ownInput(length, 1), ownOutput(length);
  std::vector<Values> inputs(count), outputs(count, Values(length));
  // Relaxed, so that the signal itself orders nothing.
  std::atomic<int> signals = 0;
  PlanThread thread(kernels, [&] { signals.fetch_add(1, std::memory_order_relaxed); });
  for (int job = 0; job < count; ++job) {
    inputs[job].assign(length, job % 7 == 6 ? -1.0f : float(job));
    thread.submit({twoSteps(), {blockOf(arena), blockOf(inputs[job]), blockOf(outputs[job])}, 1 + job / 8 % 3});
    const Block own[] = {blockOf(ownArena), blockOf(ownInput), blockOf(ownOutput)};
    check(runPlan(kernels, twoSteps(), own) && ownOutput.back() == 3, "the caller can run plans meanwhile");
  }
  for (int taken = 0; taken < awaited;) {
    while (signals.load(std::memory_order_relaxed) <= taken) std::this_thread::yield();
    for (const PlanJob& job : thread.takeFinished()) {
      if (taken % 7 == 6) check(job.error == "addOne: a negative value", "a kernel's error reaches the caller");
      else check(job.isComplete && outputs[taken] == Values(length, float(taken + 2)), "jobs end whole and in order");
      ++taken;
    }
  }
}

void useThreads() {
  Registry kernels;
  kernels.add<addOne>("addOne");
  ThreadPool pool(2);
  ThreadPool::current = &pool;
  for (int round = 0; round < 30; ++round) runJobs(kernels, round, round % 2 == 0 ? round : round / 4);
}

} // namespace
} // namespace x

int main() {
  // Each JavaScript worker has a thread of its own.
  std::thread other(x::useThreads);
  x::useThreads();
  other.join();
  std::printf("The plan thread passed.\n");
}
