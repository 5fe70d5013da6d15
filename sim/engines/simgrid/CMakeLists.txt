# SimGrid brings 15 more libraries, which take 30 MB and tens of milliseconds to load, and exports MPI's names.
# So the part that uses it is a module, which is found through the run path and loaded on first use.
add_library(tourloop_simgrid_module MODULE fleet.cpp vehicle.cpp)
tourloop_configure(tourloop_simgrid_module)
target_link_libraries(tourloop_simgrid_module PRIVATE tourloop_sim PkgConfig::SimGrid)
target_link_options(tourloop_simgrid_module PRIVATE "LINKER:--exclude-libs,ALL" "LINKER:--as-needed")
set_target_properties(tourloop_simgrid_module PROPERTIES
  OUTPUT_NAME tourloop-simgrid-${PROJECT_VERSION}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

tourloop_layer(simgrid
  actor_stacks.cpp dock_totals.cpp docked_days.cpp docked_engine.cpp known_queues.cpp module.cpp simgrid_engine.cpp)
target_compile_definitions(tourloop_simgrid
  PRIVATE TOURLOOP_SIMGRID_MODULE="$<TARGET_FILE_NAME:tourloop_simgrid_module>")
target_link_libraries(tourloop_simgrid PUBLIC tourloop_sim PRIVATE ${CMAKE_DL_LIBS})
target_link_directories(tourloop_simgrid INTERFACE ${PROJECT_BINARY_DIR}/lib)
add_dependencies(tourloop_simgrid tourloop_simgrid_module)
