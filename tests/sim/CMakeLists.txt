tourloop_tests(sim
  SOURCES
    distribution_test.cpp
    fleet_test.cpp
    simgrid_test.cpp
    speed_profile_test.cpp
    text_test.cpp
    tour_test.cpp
    working_day_test.cpp
    world_test.cpp
  LIBRARIES tourloop_simgrid Boost::headers Threads::Threads)
