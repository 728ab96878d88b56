# Each folder here is a lit suite and one CTest test. lit.cfg.py says how to write a test.
find_program(MVSL_LIT lit HINTS "${MVSL_LLVM_BINDIR}" REQUIRED)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "[a-z]*")
foreach(suite IN LISTS entries)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${suite}")
    add_test(NAME ${suite}
             COMMAND "${MVSL_LIT}" --succinct --verbose "${CMAKE_CURRENT_BINARY_DIR}/${suite}")
  endif()
endforeach()

if(MVSL_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "Clang")
  add_subdirectory(fuzz)
endif()

add_subdirectory(experiments)
add_subdirectory(frontend)
add_subdirectory(plugins)
add_subdirectory(runtime)
add_subdirectory(verify)
