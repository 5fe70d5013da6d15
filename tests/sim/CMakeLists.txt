tourloop_tests(sim
  SOURCES
    traffic/distribution_test.cpp
    engines/fleet_test.cpp
    engines/run_ahead_test.cpp
    engines/simgrid_test.cpp
    traffic/learning_test.cpp
    traffic/shared_factors_test.cpp
    traffic/speed_profile_test.cpp
    model/order_rules_test.cpp
    model/text_test.cpp
    model/tour_test.cpp
    model/working_day_test.cpp
    traffic/world_test.cpp
  LIBRARIES tourloop_simgrid Boost::headers Threads::Threads)
