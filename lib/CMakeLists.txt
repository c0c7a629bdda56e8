add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${MODEMKIT_WERROR}>:-Werror>)
add_compile_options(-fopenmp-simd -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
include_directories(${CMAKE_CURRENT_SOURCE_DIR})

# Makes the object library NAME_kernel from the sources and, with bindings.cc beside them, the
# Python module gnuradio.modemkit.kernels.NAME.
function(modemkit_add_kernel name)
    add_library(${name}_kernel OBJECT ${ARGN})
    # Otherwise a MODEMKIT_SIMD function may not inline its helpers, which then lack AVX2.
    target_compile_options(${name}_kernel PRIVATE -fno-semantic-interposition)
    modemkit_add_extension(${name}_bindings kernels ${name} bindings.cc)
    target_link_libraries(${name}_bindings PRIVATE ${name}_kernel)
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list_file IN LISTS folders)
    cmake_path(GET list_file PARENT_PATH folder)
    add_subdirectory(${folder})
endforeach()
