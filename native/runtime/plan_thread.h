// Runs plans one after another, away from the thread that asks for them.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "runtime/plan.h"

namespace x {

/// One run of a plan. Its blocks must stay allocated until it has been taken back, or the thread is gone.
struct PlanJob {
  std::vector<double> calls;
  std::vector<Block> blocks;
  int threads = 1;
  /// What `runPlan` returned, or else the message of what it threw.
  bool isComplete = false;
  std::string error = {};
};

class PlanThread {
public:
  /// `onFinished` is called on the new thread after each job.
  PlanThread(const Registry& kernels, std::function<void()> onFinished);
  /// Waits for the running kernel, and drops the rest.
  ~PlanThread();

  void submit(PlanJob job);
  /// The jobs that have ended since the last call, in the order of their submission.
  std::deque<PlanJob> takeFinished();

private:
  void serve();

  const Registry& kernels;
  const std::function<void()> onFinished;
  std::mutex mutex;
  std::condition_variable wakeUp;
  std::deque<PlanJob> waiting, finished;
  std::atomic<bool> isStopping = false;
  /// Last, since it starts at once and uses the others.
  std::thread thread;
};

} // namespace x
