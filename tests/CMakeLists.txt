file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} qa_*.py)
foreach(test_file IN LISTS test_files)
    string(REGEX REPLACE "\\.py$" "" name ${test_file})
    add_test(NAME ${name}
             COMMAND ${PYTHON_EXECUTABLE} -m pytest -q -p no:cacheprovider tests/${test_file}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT MODEMKIT_BUILD=${PROJECT_BINARY_DIR})
endforeach()

add_subdirectory(stand_ins)
add_subdirectory(rig/stand_ins)
