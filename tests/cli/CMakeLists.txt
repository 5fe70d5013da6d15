tourloop_tests(cli
  SOURCES
    program_test.cpp
    solve_test.cpp
    trace_test.cpp
  SHARED_SOURCES
  LIBRARIES
    tourloop_cli
    nlohmann_json::nlohmann_json
)
add_dependencies(cli_tests tourloop)
