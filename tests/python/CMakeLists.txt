# The tests import the package as the install rules lay it out for a wheel.
set(site ${PROJECT_BINARY_DIR}/python/site)
add_test(NAME "python: the package is laid out"
         COMMAND sh -c "rm -rf \"$2\" && \"$0\" --install \"$1\" --component python --prefix \"$2\""
                 ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} ${site})
set_tests_properties("python: the package is laid out" PROPERTIES FIXTURES_SETUP python_package)

find_package(Python REQUIRED COMPONENTS Interpreter)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(file IN LISTS files)
  add_test(NAME "python: ${file}" COMMAND ${Python_EXECUTABLE} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  set_tests_properties("python: ${file}" PROPERTIES
    FIXTURES_REQUIRED python_package
    ENVIRONMENT "PYTHONPATH=${site};TOURLOOP_SHARED_DIR=${TOURLOOP_SHARED_DIR}")
endforeach()
