tourloop_tests(simgrid SOURCES simgrid_test.cpp LIBRARIES tourloop_simgrid Threads::Threads)
