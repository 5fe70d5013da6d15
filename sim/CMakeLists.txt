tourloop_layer(sim
  model/clock.cpp
  model/order_rules.cpp
  model/order_search.cpp
  engines/direct_engine.cpp
  traffic/distribution.cpp
  engines/driver.cpp
  engines/fleet_day.cpp
  engines/fleet_engine.cpp
  model/vehicle_round.cpp
  engines/lockstep.cpp
  traffic/normal_draws.cpp
  traffic/roads.cpp
  traffic/sampler.cpp
  model/scenario.cpp
  engines/serve_days.cpp
  traffic/speed_profile.cpp
  model/tour.cpp
  traffic/world.cpp
)
target_link_libraries(tourloop_sim PUBLIC tourloop_base PRIVATE Boost::headers)

add_subdirectory(engines/simgrid)
# No value changes by this; it lets the compiler replace branches that can't be predicted.
target_compile_options(tourloop_sim PRIVATE -fno-trapping-math)
