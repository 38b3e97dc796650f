#include "binding/device.h"

#include <string>

namespace x {
namespace {

Napi::Value run(Device& device, const Call& call) {
  // Node-API leaves the type as it is for a kind of array that it has no name for.
  napi_typedarray_type type = napi_int8_array;
  size_t capacity = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(call.Env(), call[0], &type, &capacity, &data, nullptr, nullptr);
  require(status == napi_ok && type == napi_float64_array && capacity >= 2, "run: expected a Float64Array");
  const double* words = static_cast<const double*>(data);
  const double id = words[0], length = words[1];
  require(id >= 0 && id < double(device.kernels.entries.size()), "run: no such kernel");
  const Registry::Entry& entry = device.kernels.entries[size_t(id)];
  double result = 0;
  try {
    require(length >= 2 && length <= double(capacity), "too many arguments");
    Arguments arguments({words + 2, size_t(length) - 2}, device.storages.blocks());
    device.enter();
    result = device.run(entry, arguments);
  } catch (const std::bad_alloc&) {
    fail({entry.name, ": out of memory"});
  } catch (const std::exception& error) {
    fail({entry.name, ": ", error.what()});
  }
  device.checkFaults();
  return Napi::Number::New(call.Env(), result);
}

Napi::Value allocate(Device& device, const Call& call) {
  device.enter();
  return numberOf(call, device.storages.allocate(call[0], integerOf(call[1])));
}

Napi::Value release(Device& device, const Call& call) {
  device.enter();
  device.storages.release(integerOf(call[0]));
  return {};
}

Napi::Value pin(Device& device, const Call& call) {
  device.storages.pin(integerOf(call[0]), call[1]);
  return {};
}

Napi::Value unpin(Device& device, const Call& call) {
  device.enter();
  device.storages.unpin(integerOf(call[0]));
  return {};
}

Napi::Value revive(Device& device, const Call& call) {
  return {call.Env(), device.storages.revive(integerOf(call[0]), call[1])};
}

Napi::Value sweep(Device& device, const Call& call) {
  device.enter();
  return numberOf(call, device.storages.sweep(call[0].ToBoolean()));
}

Napi::Value trim(Device& device, const Call& call) {
  const int64_t kept = integerOf(call[0]);
  require(kept >= 0, "trim: expected a size of at least 0");
  device.enter();
  device.pool.trim(kept);
  returnFreedHostMemory();
  return {};
}

template <bool toBlock> Napi::Value transfer(Device& device, const Call& call) {
  void* host = nullptr;
  const napi_status status = napi_get_typedarray_info(call.Env(), call[2], nullptr, nullptr, &host, nullptr, nullptr);
  require(status == napi_ok, "expected a typed array");
  const size_t bytes = call[2].As<Napi::TypedArray>().ByteLength();
  void* block = device.storages.range(integerOf(call[0]), integerOf(call[1]), int64_t(bytes));
  if (bytes == 0) return {};
  device.enter();
  if (toBlock) device.write(block, host, bytes);
  else device.read(host, block, bytes);
  device.checkFaults();
  return {};
}

Napi::Value memoryStats(Device& device, const Call& call) {
  Napi::Object stats = Napi::Object::New(call.Env());
  stats["liveBytes"] = numberOf(call, device.storages.liveBytes());
  stats["pooledBytes"] = numberOf(call, device.storages.pooledBytes());
  stats["peakBytes"] = numberOf(call, device.storages.peakBytes());
  return stats;
}

Napi::Value kernelNames(Device& device, const Call& call) { return namesOf(call.Env(), device.kernels.entries); }

Napi::Value kernelSignatures(Device& device, const Call& call) {
  Napi::Array signatures = Napi::Array::New(call.Env());
  for (const Registry::Entry& entry : device.kernels.entries) {
    std::string text;
    for (const char* kind : entry.signature) text.append(text.empty() ? "" : " ") += kind;
    signatures.Set(signatures.Length(), text);
  }
  return signatures;
}

} // namespace

void defineDevice(Napi::Object object, Device* device) {
  // Cleanup hooks run last in, first out, so this one runs while the environment's references still exist.
  object.Env().AddCleanupHook([device] { delete device; });
  define<run>(object, "run", device);
  define<allocate>(object, "allocate", device);
  define<release>(object, "release", device);
  define<pin>(object, "pin", device);
  define<unpin>(object, "unpin", device);
  define<revive>(object, "revive", device);
  define<sweep>(object, "sweep", device);
  define<trim>(object, "trim", device);
  define<transfer<false>>(object, "read", device);
  define<transfer<true>>(object, "write", device);
  define<memoryStats>(object, "memoryStats", device);
  define<kernelNames>(object, "kernelNames", device);
  define<kernelSignatures>(object, "kernelSignatures", device);
}

} // namespace x
