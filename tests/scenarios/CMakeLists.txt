tourloop_tests(scenarios
  SOURCES
    faults_test.cpp
    files_test.cpp
    fit_test.cpp
    fleet_import_test.cpp
    fleet_table_test.cpp
    fleet_test.cpp
    fuzz_seeds_test.cpp
    import_day_test.cpp
    import_test.cpp
    load_test.cpp
    log_forms_test.cpp
    repeated_rows_test.cpp
    solver_plans_test.cpp
    stop_places_test.cpp
    stop_windows_test.cpp
    stops_test.cpp
    times_test.cpp
    travel_test.cpp
    trips_test.cpp
    visits_test.cpp
    workbook_test.cpp
    working_day_test.cpp
    write_test.cpp
    zones_test.cpp
  SHARED_SOURCES
    published_test.cpp
  LIBRARIES
    tourloop_fuzz_targets
    tourloop_policies
    tourloop_scenarios
)
add_executable(schema_judge schema_judge.cpp)
tourloop_configure(schema_judge)
target_link_libraries(schema_judge PRIVATE tourloop_scenarios)
# Debian's own Python is the one that has the packages.
add_test(NAME "scenarios: the JSON Schema agrees with the loader"
         COMMAND /usr/bin/python3 ${CMAKE_CURRENT_SOURCE_DIR}/schema_test.py $<TARGET_FILE:schema_judge>)

if(EXISTS "${TOURLOOP_SHARED_DIR}/cases/inputs/check")
  add_test(NAME "scenarios: the shared input cases hold"
           COMMAND /usr/bin/python3 -B ${TOURLOOP_SHARED_DIR}/cases/inputs/check $<TARGET_FILE:tourloop>)
endif()
