tourloop_tests(scenarios
  SOURCES
    faults_test.cpp
    files_test.cpp
    fit_test.cpp
    import_test.cpp
    load_test.cpp
    trips_test.cpp
    write_test.cpp
  SHARED_SOURCES
    published_test.cpp
  LIBRARIES
    tourloop_policies
    tourloop_scenarios
)
# Tables of strings take long to optimise, and gain nothing by it.
target_compile_options(scenarios_tests PRIVATE -O0)
