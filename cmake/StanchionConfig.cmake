# find_package(Stanchion) gives the target Stanchion::stanchion. It is a static library, so what it
# links must be found too.

include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(OpenMP COMPONENTS CXX)
find_dependency(pugixml)
find_dependency(tomlplusplus)

include(${CMAKE_CURRENT_LIST_DIR}/StanchionTargets.cmake)
