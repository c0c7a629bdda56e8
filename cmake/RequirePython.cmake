# An older Python would build and install all of it, and then fail on the first import.
execute_process(COMMAND ${PYTHON_EXECUTABLE} --version OUTPUT_VARIABLE python_version)
string(REGEX MATCH "[0-9]+\\.[0-9]+" python_version "${python_version}")
if(NOT python_version VERSION_GREATER_EQUAL 3.11)
    message(FATAL_ERROR "gr-modemkit needs Python 3.11 or later, and GNU Radio here uses "
                        "${PYTHON_EXECUTABLE}, which is ${python_version}.")
endif()
