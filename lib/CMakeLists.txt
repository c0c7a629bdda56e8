add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${MODEMKIT_WERROR}>:-Werror>)
add_compile_options(-fopenmp-simd -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
# Otherwise GCC notes, of structures with a complex number, an ABI change that is from 2009.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-psabi>)
include_directories(${CMAKE_CURRENT_SOURCE_DIR})

# Parsing these is half the work of compiling a kernel's small files.
set(standard_headers <algorithm> <array> <complex> <deque> <map> <memory> <optional> <vector>)

# Makes the object library NAME_kernel from the sources and, with bindings.cc beside them, the
# Python module gnuradio.modemkit.kernels.NAME.
function(modemkit_add_kernel name)
    add_library(${name}_kernel OBJECT ${ARGN})
    # Otherwise a MODEMKIT_SIMD function may not inline its helpers, which then lack AVX2.
    target_compile_options(${name}_kernel PRIVATE -fno-semantic-interposition)
    target_precompile_headers(${name}_kernel PRIVATE ${standard_headers})
    add_library(${name}_glue OBJECT bindings.cc)
    target_link_libraries(${name}_glue PRIVATE pybind11::module)
    set_target_properties(${name}_glue PROPERTIES CXX_VISIBILITY_PRESET hidden)
    modemkit_add_extension(${name}_bindings kernels ${name} $<TARGET_OBJECTS:${name}_glue>)
    target_link_libraries(${name}_bindings PRIVATE ${name}_kernel)

    if(MODEMKIT_SANITIZED)
        set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
        pybind11_add_module(${name}_sanitized NO_EXTRAS ${ARGN} $<TARGET_OBJECTS:${name}_glue>)
        target_compile_options(${name}_sanitized PRIVATE ${sanitizers} -O1 -g1 -UNDEBUG)
        target_precompile_headers(${name}_sanitized PRIVATE ${standard_headers})
        target_link_options(${name}_sanitized PRIVATE ${sanitizers})
        set_target_properties(${name}_sanitized PROPERTIES
            OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/sanitized)
    endif()
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list_file IN LISTS folders)
    cmake_path(GET list_file PARENT_PATH folder)
    add_subdirectory(${folder})
endforeach()
