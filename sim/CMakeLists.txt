tourloop_layer(sim
  child_process.cpp
  clock.cpp
  direct_engine.cpp
  distribution.cpp
  exponentiate.cpp
  lockstep.cpp
  names.cpp
  parallel.cpp
  roads.cpp
  sampler.cpp
  scenario.cpp
  speed_profile.cpp
  tour.cpp
  world.cpp)
target_link_libraries(tourloop_sim PRIVATE Boost::headers TBB::tbb PkgConfig::Highway)
# Highway compiles a kernel once for each instruction set, by including its file again.
set_source_files_properties(exponentiate.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(simgrid)
# No value changes by this; it lets the compiler replace branches that can't be predicted.
target_compile_options(tourloop_sim PRIVATE -fno-trapping-math)
