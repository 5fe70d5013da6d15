tourloop_tests(library SOURCES library_test.cpp LIBRARIES tourloop::tourloop)
