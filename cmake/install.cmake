# What `cmake --install`, CPack and pip deliver.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

if(SKBUILD)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_custom_command(TARGET stanchion POST_BUILD VERBATIM
    COMMAND Python::Interpreter ${PROJECT_SOURCE_DIR}/python/write_stub.py
            $<TARGET_FILE:stanchion> ${PROJECT_BINARY_DIR}/__init__.pyi)
  install(FILES ${PROJECT_BINARY_DIR}/__init__.pyi DESTINATION stanchion)
  install(TARGETS stanchion DESTINATION ${SKBUILD_SCRIPTS_DIR})
  install(FILES cli/completion.bash RENAME stanchion
          DESTINATION ${SKBUILD_DATA_DIR}/share/bash-completion/completions)
  return()
endif()

# The layers are internal, so they are installed as one library.
get_property(layer_objects GLOBAL PROPERTY STANCHION_LAYER_OBJECTS)
add_library(stanchion_library STATIC ${layer_objects})
set_target_properties(stanchion_library PROPERTIES
  OUTPUT_NAME stanchion EXPORT_NAME stanchion LINKER_LANGUAGE CXX)
target_compile_features(stanchion_library INTERFACE cxx_std_20)
target_link_libraries(stanchion_library PRIVATE
  fmt::fmt OpenMP::OpenMP_CXX tomlplusplus::tomlplusplus pugixml::pugixml ${HDF5_C_LIBRARIES}
  ${MINIZIP_LIBRARY} ${MUMPS_LIBRARY} ${BLAS_LIBRARIES} ${CMAKE_DL_LIBS})
if(STANCHION_WITH_CHOLMOD)
  target_link_libraries(stanchion_library PRIVATE ${CHOLMOD_LIBRARY})
endif()
# So that a build of the program alone can be installed.
add_dependencies(stanchion stanchion_library)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Stanchion)
write_basic_package_version_file(StanchionConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS stanchion)
install(TARGETS stanchion_library EXPORT StanchionTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES api/stanchion.hpp TYPE INCLUDE)
install(EXPORT StanchionTargets NAMESPACE Stanchion:: DESTINATION ${package_folder})
install(FILES cmake/StanchionConfig.cmake ${PROJECT_BINARY_DIR}/StanchionConfigVersion.cmake
        DESTINATION ${package_folder})
install(FILES cli/completion.bash RENAME stanchion
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
set(manual_folder ${CMAKE_INSTALL_DATADIR}/doc/stanchion)
install(FILES README.md LICENSE CITATION.cff DESTINATION ${manual_folder})
install(DIRECTORY docs examples DESTINATION ${manual_folder}
        PATTERN "*-results" EXCLUDE PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Stanchion contributors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Nonlinear analysis of steel and composite structures")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only a program that links the library needs these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libtomlplusplus-dev, libpugixml-dev, libhdf5-dev, \
libminizip-dev, libmumps-seq-dev, libsuitesparse-dev, libopenblas-openmp-dev")
include(CPack)
