#include "runtime/plan_thread.h"

#include <utility>

#include "runtime/thread_pool.h"

namespace x {

PlanThread::PlanThread(const Registry& kernels, std::function<void()> onFinished)
    : kernels(kernels), onFinished(std::move(onFinished)), thread([this] { serve(); }) {}

PlanThread::~PlanThread() {
  {
    std::lock_guard lock(mutex);
    isStopping = true;
  }
  wakeUp.notify_one();
  thread.join();
}

void PlanThread::submit(PlanJob job) {
  {
    std::lock_guard lock(mutex);
    waiting.push_back(std::move(job));
  }
  wakeUp.notify_one();
}

std::deque<PlanJob> PlanThread::takeFinished() {
  std::lock_guard lock(mutex);
  return std::exchange(finished, {});
}

void PlanThread::serve() {
  // A pool serves one caller, and the other thread goes on using its own.
  std::unique_ptr<ThreadPool> pool;
  while (true) {
    std::unique_lock lock(mutex);
    wakeUp.wait(lock, [&] { return isStopping || !waiting.empty(); });
    if (isStopping) return;
    PlanJob job = std::move(waiting.front());
    waiting.pop_front();
    lock.unlock();

    try {
      if (!pool || pool->size() != job.threads) pool = std::make_unique<ThreadPool>(job.threads);
      ThreadPool::current = pool.get();
      job.isComplete = runPlan(kernels, job.calls, job.blocks, &isStopping);
    } catch (const std::exception& error) {
      job.error = error.what();
    }

    lock.lock();
    finished.push_back(std::move(job));
    lock.unlock();
    onFinished();
  }
}

} // namespace x
