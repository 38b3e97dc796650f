cmake_minimum_required(VERSION 3.18)
project(x_native LANGUAGES CXX)

option(X_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)
option(X_EMULATE_AVX512 "Build the AVX-512 kernels from plain instructions, to test them on any processor" OFF)
set(X_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
set(X_ONLY_ISA "" CACHE STRING "The one instruction set to build, in place of all")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
find_package(Threads REQUIRED)

include(scripts/windows.cmake)

# Integers wrap, as they do in PyTorch. The two math flags let loops vectorise and change no value.
set(flags -Wall -Wextra -fwrapv -fno-math-errno -fno-trapping-math -ffp-contract=fast)
list(TRANSFORM flags PREPEND "${gcc_style}")
add_compile_options(${flags})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # A second, narrower vector loop for each tail would add a third to the build time.
  add_compile_options(--param=vect-epilogues-nomask=0)
else()
  # Conditions are joined with & and | on purpose, since a branch would keep a loop from vectorising.
  add_compile_options(-Wno-bitwise-conditional-parentheses -Wno-bitwise-instead-of-logical -Wno-pass-failed)
endif()
if(X_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(X_SANITIZE)
  add_compile_options(-fsanitize=${X_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_compile_definitions(X_SANITIZED)
  add_link_options(-fsanitize=${X_SANITIZE})
endif()
include_directories(. ${CMAKE_BINARY_DIR}/generated)

# On macOS one machine builds for both processors.
if(APPLE AND CMAKE_OSX_ARCHITECTURES)
  set(CMAKE_SYSTEM_PROCESSOR ${CMAKE_OSX_ARCHITECTURES})
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
  set(isas baseline avx2 avx512)
  set(flags_avx2 -mavx2 -mfma)
  set(flags_avx512 ${flags_avx2} -mavx512f -mavx512dq -mavx512bw -mavx512vl -mprefer-vector-width=512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64|ARM64)$")
  set(isas baseline neon)
else()
  set(isas baseline)
endif()
if(X_ONLY_ISA)
  set(isas ${X_ONLY_ISA})
endif()
if(X_EMULATE_AVX512)
  set(flags_avx512 -I${CMAKE_CURRENT_SOURCE_DIR}/sanitizers/emulated_avx512 -Wno-psabi)
  set_property(SOURCE runtime/instruction_sets.cpp APPEND PROPERTY COMPILE_DEFINITIONS X_EMULATE_AVX512)
endif()

include(scripts/kernel_groups.cmake)
# A source named *.simd.cpp is compiled for each instruction set, and any other once.
file(GLOB_RECURSE portable_sources CONFIGURE_DEPENDS cpu/*.cpp)
file(GLOB_RECURSE simd_sources CONFIGURE_DEPENDS cpu/*.simd.cpp)
list(REMOVE_ITEM portable_sources ${simd_sources})
list_kernel_groups(portable_groups ${portable_sources})
list_kernel_groups(simd_groups ${simd_sources})
file(CONFIGURE OUTPUT generated/kernel_groups.h CONTENT
  "#define X_PORTABLE_GROUPS(EACH)${portable_groups}\n#define X_SIMD_GROUPS(EACH)${simd_groups}\n")

file(GLOB_RECURSE shared_sources CONFIGURE_DEPENDS contracts/*.cpp runtime/*.cpp)
add_library(x_common OBJECT ${shared_sources} ${portable_sources})
if(NOT X_SANITIZE)
  target_compile_options(x_common PRIVATE -O2)
endif()

# The linker keeps the first copy of a shared inline function. So the objects go from the plainest instruction set to
# the widest, and no code is ever given a copy that its processor cannot run.
set(objects $<TARGET_OBJECTS:x_common>)
foreach(isa ${isas})
  add_library(x_${isa} OBJECT ${simd_sources})
  target_compile_definitions(x_${isa} PRIVATE X_ISA=${isa} X_ISA_${isa})
  list(TRANSFORM flags_${isa} PREPEND "${gcc_style}")
  target_compile_options(x_${isa} PRIVATE ${flags_${isa}})
  set_property(SOURCE runtime/instruction_sets.cpp APPEND PROPERTY COMPILE_DEFINITIONS X_HAS_${isa})
  list(APPEND objects $<TARGET_OBJECTS:x_${isa}>)
endforeach()

file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
add_library(x_native SHARED ${binding_sources} ${CMAKE_JS_SRC})
set_target_properties(x_native PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(x_native SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(x_native PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(x_native PRIVATE ${objects} ${CMAKE_JS_LIB} Threads::Threads)
foreach(target common ${isas})
  add_dependencies(x_native x_${target})
endforeach()

add_subdirectory(mpi)

if(X_SANITIZE STREQUAL "thread")
  add_executable(x_thread_pool_stress sanitizers/thread_pool_stress.cpp
    contracts/error.cpp runtime/block_pool.cpp runtime/scratch.cpp runtime/thread_pool.cpp)
  add_executable(x_plan_thread_stress sanitizers/plan_thread_stress.cpp
    contracts/arguments.cpp contracts/error.cpp contracts/registry.cpp contracts/view.cpp
    runtime/block_pool.cpp runtime/plan.cpp runtime/plan_thread.cpp runtime/scratch.cpp runtime/thread_pool.cpp)
  target_link_libraries(x_thread_pool_stress PRIVATE Threads::Threads)
  target_link_libraries(x_plan_thread_stress PRIVATE Threads::Threads)
endif()
