cmake_minimum_required(VERSION 3.24)
project(Stanchion VERSION 0.2.0 LANGUAGES C CXX)

option(BUILD_TESTING "Build the tests" ON)
# Most of the compiler's time goes on library templates, which a folder's files then share.
option(CMAKE_UNITY_BUILD "Compile each folder as one file" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
# Without errno and traps, loops with sqrt and ?: vectorise. Results stay IEEE.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno -fno-trapping-math)
# Vectors wider than the default registers pass only between functions that are inlined.
add_compile_options(-Wno-psabi)
# A law that calls pow or exp cannot vectorise, which is no fault.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)
# So that every clone compiles to the same objects, and shares them through ccache.
add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(layers)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Spectra 1.0 REQUIRED)
find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
include(sparse_solvers)

if(BUILD_TESTING)
  enable_testing()
  find_package(Catch2 REQUIRED)
  include(Catch)
  add_library(test_support STATIC tests/support/main.cpp)
  target_include_directories(test_support PUBLIC tests)
  target_link_libraries(test_support PUBLIC Catch2::Catch2)
  target_compile_options(test_support PUBLIC -O1)
endif()

stanchion_layer(core PUBLIC fmt::fmt OpenMP::OpenMP_CXX)
stanchion_layer(meshing ONE_UNIT USES core PRIVATE Eigen3::Eigen)
stanchion_layer(design USES core)
stanchion_layer(materials ONE_UNIT USES core PRIVATE stanchion_design Eigen3::Eigen)
stanchion_layer(model USES materials meshing)
stanchion_layer(elements USES model PRIVATE Eigen3::Eigen)
stanchion_layer(solver USES elements PRIVATE Eigen3::Eigen Spectra::Spectra sparse_solvers)

stanchion_layer(specimens USES solver design PRIVATE Eigen3::Eigen)
include(front_end)
include(install)
