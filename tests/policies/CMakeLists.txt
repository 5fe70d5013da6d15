tourloop_tests(policies
  SOURCES
    conformance_test.cpp
    corridor_test.cpp
    dp_test.cpp
    exhaustive.cpp
    fixed_test.cpp
    hindsight_test.cpp
    kernels_test.cpp
    planner_test.cpp
    playing.cpp
    random_rounds.cpp
    robust_test.cpp
    rules_test.cpp
    sdp_test.cpp
  SHARED_SOURCES
    known_cases_test.cpp
  LIBRARIES tourloop_policies tourloop_scenarios)
