tourloop_tests(study SOURCES defaults_test.cpp LIBRARIES tourloop_study)
