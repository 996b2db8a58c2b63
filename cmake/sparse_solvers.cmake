# The target `sparse_solvers`. CHOLMOD and MUMPS ship no CMake files in most distributions, so
# they are looked up here; CMAKE_PREFIX_PATH points at another installation.
option(STANCHION_WITH_CHOLMOD "Use CHOLMOD, whose supernodal part is under the GPL" ON)

add_library(sparse_solvers INTERFACE)

# OpenBLAS built on OpenMP keeps to the program's own thread count, and starts no threads early.
find_library(OPENBLAS_OPENMP openblas PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-openmp
             NO_DEFAULT_PATH)
if(OPENBLAS_OPENMP)
  set(BLAS_LIBRARIES ${OPENBLAS_OPENMP})
else()
  find_package(BLAS REQUIRED)
endif()

find_path(MUMPS_INCLUDE_DIR dmumps_c.h REQUIRED)
find_library(MUMPS_LIBRARY NAMES dmumps_seq dmumps REQUIRED)
target_include_directories(sparse_solvers SYSTEM INTERFACE ${MUMPS_INCLUDE_DIR})
target_link_libraries(sparse_solvers INTERFACE ${MUMPS_LIBRARY} ${BLAS_LIBRARIES})

if(STANCHION_WITH_CHOLMOD)
  find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
  find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
  target_include_directories(sparse_solvers SYSTEM INTERFACE ${CHOLMOD_INCLUDE_DIR})
  target_link_libraries(sparse_solvers INTERFACE ${CHOLMOD_LIBRARY})
  target_compile_definitions(sparse_solvers INTERFACE STANCHION_WITH_CHOLMOD)
endif()
