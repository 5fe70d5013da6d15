tourloop_tests(scenarios
  SOURCES
    days/days_test.cpp
    files/files_test.cpp
    files/fleet_table_test.cpp
    files/load_columns_test.cpp
    files/repeated_rows_test.cpp
    files/stops_test.cpp
    files/travel_test.cpp
    files/workbook_test.cpp
    fit/fit_test.cpp
    fit/log_forms_test.cpp
    fit/other_places_test.cpp
    fit/tours_test.cpp
    fit/trips_test.cpp
    fit/visits_test.cpp
    fuzz_seeds_test.cpp
    import/fleet_import_test.cpp
    import/import_day_test.cpp
    import/import_test.cpp
    import/loads_test.cpp
    import/solver_plans_test.cpp
    import/ties_test.cpp
    load_test.cpp
    read/faults_test.cpp
    read/fleet_test.cpp
    read/large_matrices_test.cpp
  read/loads_test.cpp
    read/plans_test.cpp
    read/shared_factors_test.cpp
    read/stop_places_test.cpp
    read/stop_windows_test.cpp
    read/working_day_test.cpp
    time/times_test.cpp
    time/zones_test.cpp
    write_test.cpp
  SHARED_SOURCES
    import/published_test.cpp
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
