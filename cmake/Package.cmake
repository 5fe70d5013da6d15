# Two Debian packages, so that only those who want tourloop-mpi get Open MPI.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The tourloop project" CACHE STRING "The Debian package's maintainer")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)

set(CPACK_DEBIAN_MAIN_PACKAGE_NAME tourloop)
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS tzdata)
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "bash-completion, cmake, g++, python3, tourloop-mpi")
set(CPACK_DEBIAN_MAIN_DESCRIPTION "Solves and simulates routing policies for a delivery round.
Holds the program, the C++ library with its headers, and the examples.")
file(WRITE ${PROJECT_BINARY_DIR}/debian/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_MAIN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/triggers)

set(CPACK_DEBIAN_MPI_PACKAGE_NAME tourloop-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "tourloop (= ${PROJECT_VERSION}), openmpi-bin")
set(CPACK_DEBIAN_MPI_DESCRIPTION "Holds tourloop-mpi, which spreads a run over many machines.")

include(CPack)
