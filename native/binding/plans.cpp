#include "binding/plans.h"

namespace x {
namespace {

std::span<const double> wordsOf(Napi::Value array) {
  napi_typedarray_type type = napi_int8_array;
  size_t length = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(array.Env(), array, &type, &length, &data, nullptr, nullptr);
  require(status == napi_ok && type == napi_float64_array, "a plan's calls and handles must be Float64Arrays");
  return {static_cast<const double*>(data), length};
}

/// In the C interface, whose calls fail quietly in a worker that is being ended.
void settle(napi_env env, napi_deferred promise, const PlanJob& job) {
  napi_value message = nullptr, result = nullptr;
  if (job.error.empty()) {
    napi_get_boolean(env, job.isComplete, &result);
    napi_resolve_deferred(env, promise, result);
  } else if (napi_create_string_utf8(env, job.error.data(), job.error.size(), &message) == napi_ok &&
             napi_create_range_error(env, nullptr, message, &result) == napi_ok) {
    napi_reject_deferred(env, promise, result);
  }
}

} // namespace

std::vector<Block> Plans::blocksOf(Napi::Value handles) const {
  const std::span<const Block> all = device.storages.blocks();
  const std::span<const double> words = wordsOf(handles);
  std::vector<Block> blocks;
  blocks.reserve(words.size());
  for (const double handle : words) {
    require(handle >= 0 && handle < double(all.size()) && all[size_t(handle)].data,
            "the tensor's memory has been freed");
    blocks.push_back(all[size_t(handle)]);
  }
  return blocks;
}

Napi::Value Plans::run(const Call& call) {
  const std::vector<Block> blocks = blocksOf(call[1]);
  device.enter();
  return Napi::Boolean::New(call.Env(), runPlan(device.kernels, wordsOf(call[0]), blocks));
}

Napi::Value Plans::start(const Call& call, int threads) {
  const std::span<const double> calls = wordsOf(call[0]);
  PlanJob job = {{calls.begin(), calls.end()}, blocksOf(call[1]), threads};
  if (!thread) startThread(call.Env());
  napi_deferred deferred = nullptr;
  napi_value promise = nullptr;
  require(napi_create_promise(call.Env(), &deferred, &promise) == napi_ok, "cannot make a promise");
  if (promises.empty()) napi_ref_threadsafe_function(call.Env(), notifier);
  promises.push_back(deferred);
  for (const Block& block : job.blocks) device.storages.lend(block);
  thread->submit(std::move(job));
  return {call.Env(), promise};
}

void Plans::startThread(Napi::Env env) {
  if (!notifier) {
    const auto onLoop = [](napi_env env, napi_value, void* plans, void*) {
      if (env) static_cast<Plans*>(plans)->settleFinished(env);
    };
    const napi_status status = napi_create_threadsafe_function(env, nullptr, nullptr, Napi::String::New(env, "x:plan"),
                                                               0, 1, nullptr, nullptr, this, onLoop, &notifier);
    require(status == napi_ok, "cannot reach the event loop from another thread");
    napi_unref_threadsafe_function(env, notifier);
    // Cleanup hooks run last in, first out, so the thread ends before the notifier and the device's memory do.
    env.AddCleanupHook([this] { thread.reset(); });
  }
  thread = std::make_unique<PlanThread>(
      device.kernels, [this] { napi_call_threadsafe_function(notifier, nullptr, napi_tsfn_nonblocking); });
}

void Plans::settleFinished(napi_env env) {
  if (!thread) return;
  for (const PlanJob& job : thread->takeFinished()) {
    for (const Block& block : job.blocks) device.storages.takeBack(block);
    const napi_deferred promise = promises.front();
    promises.pop_front();
    settle(env, promise, job);
  }
  if (promises.empty()) napi_unref_threadsafe_function(env, notifier);
}

} // namespace x
