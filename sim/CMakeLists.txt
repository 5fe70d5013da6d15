tourloop_layer(sim
  clock.cpp
  direct_engine.cpp
  distribution.cpp
  driver.cpp
  fleet/fleet_day.cpp
  fleet/fleet_engine.cpp
  fleet/vehicle_round.cpp
  lockstep.cpp
  normal_draws.cpp
  roads.cpp
  sampler.cpp
  scenario.cpp
  serve_days.cpp
  speed_profile.cpp
  tour.cpp
  world.cpp
)
target_link_libraries(tourloop_sim PUBLIC tourloop_base PRIVATE Boost::headers)

add_subdirectory(simgrid)
# No value changes by this; it lets the compiler replace branches that can't be predicted.
target_compile_options(tourloop_sim PRIVATE -fno-trapping-math)
