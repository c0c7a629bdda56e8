cmake_minimum_required(VERSION 3.22)
project(gr-modemkit VERSION 0.1.0 LANGUAGES C CXX)

option(MODEMKIT_WERROR "Treat compiler warnings as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# In this order: GNU Radio picks the Python that it was built for, and pybind11 follows it.
find_package(Gnuradio 3.10 REQUIRED)
find_package(pybind11 REQUIRED)
include(GNUInstallDirs)
include(cmake/PythonPackage.cmake)

add_subdirectory(lib)
add_subdirectory(apps)

install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/examples/modemkit
        FILES_MATCHING PATTERN "*.grc")
add_custom_target(uninstall COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake)

enable_testing()
add_subdirectory(tests)
