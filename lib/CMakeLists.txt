add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${MODEMKIT_WERROR}>:-Werror>)
add_compile_options(-fopenmp-simd -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
# Otherwise GCC notes, of structures with a complex number, an ABI change that is from 2009.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-psabi>)
include_directories(${CMAKE_CURRENT_SOURCE_DIR})

# Makes the target NAME, which brings its OPTIONS and the precompiled HEADERS to those that call
# modemkit_compile_as(). Parsing them is half the work of compiling a small file.
function(modemkit_add_style name)
    cmake_parse_arguments(PARSE_ARGV 1 style "" "" "HEADERS;OPTIONS")
    file(CONFIGURE OUTPUT empty.cc CONTENT "")
    add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cc)
    target_compile_options(${name} PUBLIC ${style_OPTIONS})
    target_precompile_headers(${name} PRIVATE ${style_HEADERS})
endfunction()

function(modemkit_compile_as style target)
    target_compile_options(${target} PRIVATE $<TARGET_PROPERTY:${style},INTERFACE_COMPILE_OPTIONS>)
    target_precompile_headers(${target} REUSE_FROM ${style})
endfunction()

set(standard_headers <algorithm> <array> <complex> <deque> <map> <memory> <optional> <vector>)
# With interposition, a MODEMKIT_SIMD function may not inline its helpers, which then lack AVX2.
modemkit_add_style(fast HEADERS ${standard_headers} OPTIONS -fno-semantic-interposition)

# A kernel's bindings only hand arrays over, so they are worth little optimising.
modemkit_add_style(glue HEADERS common/bindings.h <pybind11/stl.h> OPTIONS -Og -fvisibility=hidden)
target_link_libraries(glue PRIVATE pybind11::module)

if(MODEMKIT_SANITIZED)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    modemkit_add_style(sanitized HEADERS ${standard_headers} OPTIONS ${sanitizers} -Og -g1 -UNDEBUG)
endif()

# Makes the object library NAME_kernel from the sources and, with bindings.cc beside them, the
# Python module gnuradio.modemkit.kernels.NAME.
function(modemkit_add_kernel name)
    add_library(${name}_kernel OBJECT ${ARGN})
    modemkit_compile_as(fast ${name}_kernel)
    add_library(${name}_glue OBJECT bindings.cc)
    modemkit_compile_as(glue ${name}_glue)
    target_link_libraries(${name}_glue PRIVATE pybind11::module)
    # The kernel comes first: of an inline function that both have, the linker keeps the first.
    set(glue $<TARGET_OBJECTS:${name}_glue>)
    modemkit_add_extension(${name}_bindings kernels ${name} $<TARGET_OBJECTS:${name}_kernel> ${glue})

    if(MODEMKIT_SANITIZED)
        add_library(${name}_checked OBJECT ${ARGN})
        modemkit_compile_as(sanitized ${name}_checked)
        pybind11_add_module(${name}_sanitized NO_EXTRAS $<TARGET_OBJECTS:${name}_checked> ${glue})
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
