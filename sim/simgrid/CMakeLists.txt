tourloop_layer(simgrid simgrid_engine.cpp vehicle.cpp)
target_link_libraries(tourloop_simgrid PUBLIC tourloop_sim PRIVATE PkgConfig::SimGrid)
