tourloop_tests(base SOURCES machine_test.cpp text_test.cpp LIBRARIES tourloop_base)
