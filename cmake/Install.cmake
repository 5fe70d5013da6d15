include(CMakePackageConfigHelpers)
include(${CMAKE_CURRENT_LIST_DIR}/Notices.cmake)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)

set(manuals ${PROJECT_BINARY_DIR}/manuals)
add_custom_command(OUTPUT ${manuals}/tourloop.1.gz ${manuals}/tourloop.bash
  COMMAND ${CMAKE_COMMAND} -E make_directory ${manuals}
  COMMAND tourloop_manuals ${manuals}/tourloop.1 ${manuals}/tourloop.bash
  COMMAND gzip --best --force --no-name ${manuals}/tourloop.1
  DEPENDS tourloop_manuals
  COMMENT "Writing the man page and the bash completion")

# All that is installed, without the tests.
add_custom_target(tourloop_product ALL DEPENDS ${manuals}/tourloop.1.gz ${manuals}/tourloop.bash)
add_dependencies(tourloop_product tourloop tourloop_library)

# The run path leads to the SimGrid module, in the build tree and in an installed tree wherever it is moved. One serves
# both, since a path that CMake rewrites on installing is padded with an empty entry, which means the working folder.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(run_path INSTALL_RPATH "$ORIGIN/lib:$ORIGIN/${bin_to_lib}" BUILD_WITH_INSTALL_RPATH ON)
set_target_properties(tourloop PROPERTIES ${run_path})
install(TARGETS tourloop tourloop_simgrid_module LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(TARGETS tourloop_library tourloop_plugin EXPORT tourloop-targets)
install(DIRECTORY include/tourloop TYPE INCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tourloop)
install(EXPORT tourloop-targets NAMESPACE tourloop:: FILE tourloop-config.cmake DESTINATION ${package_dir})
# Source that was written for a release builds with every later one.
write_basic_package_version_file(tourloop-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/tourloop-config-version.cmake DESTINATION ${package_dir})

set(data_dir ${CMAKE_INSTALL_DATADIR}/tourloop)
install(DIRECTORY scenarios/examples/ DESTINATION ${data_dir}/scenarios)
install(FILES scenarios/scenario.schema.json DESTINATION ${data_dir})
install(DIRECTORY examples DESTINATION ${data_dir} USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
install(FILES README.md TYPE DOC)
tourloop_install_notices(main ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs TYPE DOC)
install(FILES ${manuals}/tourloop.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${manuals}/tourloop.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME tourloop)

if(TARGET tourloop-mpi)
  add_dependencies(tourloop_product tourloop-mpi)
  set_target_properties(tourloop-mpi PROPERTIES ${run_path})
  install(TARGETS tourloop-mpi COMPONENT mpi)
  tourloop_install_notices(mpi ${CMAKE_INSTALL_DOCDIR}-mpi)
endif()
