cmake_minimum_required(VERSION 3.21)
project(x_cuda LANGUAGES CXX)

option(X_WARNINGS_AS_ERRORS "Fail on compiler warnings and on register spills" OFF)
set(X_NATIVE "" CACHE PATH "The folder of @x/native, whose headers and binding this addon shares")
set(X_CUDA_ARCHS "" CACHE STRING "Compute capabilities, oldest first and separated by commas")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
find_package(Threads REQUIRED)

add_compile_options(-O2 -Wall -Wextra -fwrapv $<$<BOOL:${X_WARNINGS_AS_ERRORS}>:-Werror>)
add_compile_definitions(NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
include_directories(${CMAKE_CURRENT_SOURCE_DIR} ${X_NATIVE})
include_directories(SYSTEM ${CMAKE_JS_INC})
include(${X_NATIVE}/scripts/kernel_groups.cmake)

file(GLOB_RECURSE contract_sources CONFIGURE_DEPENDS ${X_NATIVE}/contracts/*.cpp)
add_library(x_shared OBJECT ${contract_sources} ${X_NATIVE}/binding/device.cpp ${X_NATIVE}/binding/storage_table.cpp
  ${X_NATIVE}/runtime/block_pool.cpp)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS kernels/*.cu)
string(REGEX MATCH "^[0-9]+" oldest ${X_CUDA_ARCHS})

# The arguments after `name` are the sources whose kernels it has.
function(add_addon name)
  list_kernel_groups(groups ${ARGN})
  file(CONFIGURE OUTPUT ${name}_generated/kernel_groups.h CONTENT "#define X_GPU_GROUPS(EACH)${groups}\n")
  add_library(${name} SHARED binding/addon.cpp binding/gpu.cpp runtime/context.cpp runtime/faults.cpp
    runtime/resources.cpp ${CMAKE_JS_SRC})
  set_source_files_properties(binding/gpu.cpp PROPERTIES COMPILE_DEFINITIONS X_OLDEST_ARCH=${oldest})
  set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(${name} PRIVATE ${CMAKE_BINARY_DIR}/${name}_generated)
  target_link_libraries(${name} PRIVATE x_shared ${CMAKE_JS_LIB} Threads::Threads)
endfunction()

# The emulation is for tests, and is not published.
if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/emulation)
  file(GLOB emulated_sources CONFIGURE_DEPENDS emulation/*.cu)
  list(APPEND emulated_sources ${kernel_sources})
  add_addon(x_cuda_emulated ${emulated_sources})
  set_source_files_properties(${emulated_sources} PROPERTIES LANGUAGE CXX)
  target_sources(x_cuda_emulated PRIVATE ${emulated_sources} emulation/memory.cpp emulation/threads.cpp)
  target_include_directories(x_cuda_emulated PRIVATE emulation)
endif()

# nvcc is called directly: CMake's own CUDA support must be newer than the toolkit to know it.
find_program(NVCC nvcc)
if(NVCC)
  execute_process(COMMAND ${NVCC} --dryrun -c -x cu none OUTPUT_VARIABLE steps ERROR_VARIABLE steps)
  string(REGEX MATCH "TOP=([^\r\n]+)" top "${steps}")
  file(GLOB toolkit ${CMAKE_MATCH_1} ${CMAKE_MATCH_1}/targets/*)
  find_path(CUDA_INCLUDE cuda_runtime.h HINTS ${toolkit} PATH_SUFFIXES include REQUIRED)
  find_library(CUDA_RUNTIME cudart_static HINTS ${toolkit} PATH_SUFFIXES lib lib64 REQUIRED)

  # One PTX, for the oldest architecture, is compiled for each and also kept for GPUs that are newer still.
  string(REPLACE "," ",sm_" codes "sm_${X_CUDA_ARCHS}")
  set(nvcc_flags -std=c++20 -O2 --extended-lambda --expt-relaxed-constexpr -ccbin ${CMAKE_CXX_COMPILER}
    -arch=compute_${oldest} -code=${codes},compute_${oldest} -I${CMAKE_CURRENT_SOURCE_DIR} -I${X_NATIVE}
    -Xcompiler=-fPIC,-fvisibility=hidden,-fwrapv,-Wall -Xfatbin=-compress-all -Xptxas=--warn-on-spills)
  if(X_WARNINGS_AS_ERRORS)
    list(APPEND nvcc_flags -Werror=all-warnings -Xptxas=--warning-as-error)
  endif()

  # ccache goes by the files that are included, since preprocessing would show it only the code for the device.
  if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES "(^|/)ccache$")
    set(launcher ${CMAKE_COMMAND} -E env CCACHE_DEPEND=1 ${CMAKE_CXX_COMPILER_LAUNCHER})
  endif()

  add_addon(x_cuda ${kernel_sources})
  foreach(source ${kernel_sources})
    file(RELATIVE_PATH name ${CMAKE_CURRENT_SOURCE_DIR}/kernels ${source})
    string(MAKE_C_IDENTIFIER ${name} object)
    add_custom_command(OUTPUT ${object}.o DEPENDS ${source} DEPFILE ${object}.d COMMENT "nvcc ${name}" VERBATIM
      COMMAND ${launcher} ${NVCC} ${nvcc_flags} -MD -MF ${object}.d -c ${source} -o ${object}.o)
    target_sources(x_cuda PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${object}.o)
  endforeach()
  target_include_directories(x_cuda SYSTEM PRIVATE ${CUDA_INCLUDE})
  target_link_libraries(x_cuda PRIVATE ${CUDA_RUNTIME} ${CMAKE_DL_LIBS} rt)
  # Node unloads an addon with the last worker that used it, which would shut the runtime down under the driver.
  target_link_options(x_cuda PRIVATE LINKER:-z,nodelete)
endif()
