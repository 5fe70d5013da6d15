tourloop_tests(cli
  SOURCES
    answer_test.cpp
    changed_rows_test.cpp
    fleet_test.cpp
    merge_test.cpp
    out_folder_test.cpp
    own_files_test.cpp
    data_commands_test.cpp
    planned_start_test.cpp
    program_test.cpp
    run_test.cpp
    solve_test.cpp
    trace_test.cpp
    working_day_test.cpp
  SHARED_SOURCES
  LIBRARIES
    tourloop_cli
    nlohmann_json::nlohmann_json
)
add_dependencies(cli_tests tourloop)

if(TARGET tourloop-mpi)
  target_sources(cli_tests PRIVATE mpi_test.cpp)
  add_dependencies(cli_tests tourloop-mpi)
endif()

find_program(TOURLOOP_CHROMIUM NAMES chromium chromium-browser google-chrome)
find_program(TOURLOOP_PYTHON python3)
if(TOURLOOP_CHROMIUM AND TOURLOOP_PYTHON)
  add_test(NAME "cli: the report in Chromium"
           COMMAND ${TOURLOOP_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/report_test.py $<TARGET_FILE:tourloop>
                   ${TOURLOOP_CHROMIUM})
else()
  message(STATUS "No Chromium or no Python: the report's test is left out")
endif()
