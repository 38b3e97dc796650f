// The part of an addon that is the same on every device: what `DeviceAddon` in `index.d.ts` declares.
#pragma once

#include <napi.h>

#include <algorithm>
#include <cmath>

#include "binding/storage_table.h"
#include "contracts/registry.h"

namespace x {

/// It belongs to one Node-API environment, so workers share nothing.
class Device {
public:
  Device(napi_env env, MemorySource source, int64_t idleLimit) : pool(source, idleLimit), storages(env, pool) {}
  virtual ~Device() = default;

  /// Called before anything touches the device's memory or runs a kernel.
  virtual void enter() = 0;
  virtual double run(const Registry::Entry& entry, Arguments& arguments) { return entry.kernel(arguments); }
  /// Called after each kernel and each read, to throw what went wrong in work that ran in the background.
  virtual void checkFaults() {}
  virtual void read(void* host, const void* block, size_t bytes) = 0;
  virtual void write(void* block, const void* host, size_t bytes) = 0;

  Registry kernels;
  BlockPool pool;
  StorageTable storages;
};

using Call = Napi::CallbackInfo;

/// Turns every C++ exception into a JavaScript one.
template <class Body> auto guarded(Napi::Env env, Body body) {
  try {
    return body();
  } catch (const Napi::Error&) {
    throw;
  } catch (const std::exception& error) {
    throw Napi::RangeError::New(env, error.what());
  }
}

template <auto function, class State> Napi::Value guardedMethod(const Call& call) {
  return guarded(call.Env(), [&] { return function(*static_cast<State*>(call.Data()), call); });
}

/// Makes `function(*state, call)` a method of `object`.
template <auto function, class State> void define(Napi::Object object, const char* name, State* state) {
  object[name] = Napi::Function::New<guardedMethod<function, State>>(object.Env(), name, state);
}

/// Node-API's own conversion reads NaN and the infinities as 0, which is a valid handle, offset and size.
inline int64_t integerOf(Napi::Value value) {
  const double number = value.As<Napi::Number>().DoubleValue();
  require(number == std::trunc(number), "expected a whole number");
  return int64_t(std::clamp(number, -0x1p62, 0x1p62));
}

inline Napi::Value numberOf(const Call& call, int64_t number) { return Napi::Number::New(call.Env(), double(number)); }

template <class Items> Napi::Array namesOf(Napi::Env env, const Items& items) {
  Napi::Array names = Napi::Array::New(env);
  for (const auto& item : items) names.Set(names.Length(), item.name);
  return names;
}

/// Gives `object` the methods of `device`, which is deleted with the environment.
void defineDevice(Napi::Object object, Device* device);

} // namespace x
