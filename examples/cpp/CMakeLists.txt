# A project of your own that links an installed Stanchion:
#   cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.24)
project(RunCase LANGUAGES CXX)

find_package(Stanchion 0.1 REQUIRED)
add_executable(run_case run_case.cpp)
target_link_libraries(run_case PRIVATE Stanchion::stanchion)
