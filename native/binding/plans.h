// `runPlan` and `startPlan` of `index.d.ts`.
#pragma once

#include "binding/device.h"
#include "runtime/plan_thread.h"

namespace x {

/// The plans of one environment. The thread starts with the first that is to run in the background.
class Plans {
public:
  explicit Plans(Device& device) : device(device) {}

  Napi::Value run(const Call& call);
  Napi::Value start(const Call& call, int threads);

private:
  std::vector<Block> blocksOf(Napi::Value handles) const;
  void startThread(Napi::Env env);
  void settleFinished(napi_env env);

  Device& device;
  std::unique_ptr<PlanThread> thread;
  /// Calls `settleFinished`, and keeps the event loop alive while a promise is open.
  napi_threadsafe_function notifier = nullptr;
  std::deque<napi_deferred> promises;
};

} // namespace x
