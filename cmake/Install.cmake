# What is installed, and the Debian package of it. The commands find the rest from their own
# folder, so the layout is fixed and the prefix can be moved.
include(CMakePackageConfigHelpers)

# The build tree has the same layout, so that a plugin can be built against it.
set(package lib/cmake/MVSL)
configure_file(cmake/MVSLConfig.cmake.in ${package}/MVSLConfig.cmake @ONLY)
write_basic_package_version_file("${PROJECT_BINARY_DIR}/${package}/MVSLConfigVersion.cmake"
                                 COMPATIBILITY SameMinorVersion)
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/examples" "${PROJECT_BINARY_DIR}/share/mvsl/examples"
     SYMBOLIC)

set(commands mvsl mvsl-opt mvsl-lsp-server mvsl-bench)
set_target_properties(${commands} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
set_target_properties(${commands} mvsl-library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ${commands} mvsl-library RUNTIME DESTINATION bin LIBRARY DESTINATION lib)
install(FILES "${PROJECT_BINARY_DIR}/include/mvsl/pass.h" DESTINATION include/mvsl)
install(FILES "${PROJECT_BINARY_DIR}/include/mvsl/runtime.h" DESTINATION include/mvsl)
install(DIRECTORY "${PROJECT_BINARY_DIR}/${package}/" DESTINATION ${package})
install(DIRECTORY benchmarks/programs/ DESTINATION share/mvsl/benchmarks)
install(DIRECTORY benchmarks/twins DESTINATION share/mvsl PATTERN CMakeLists.txt EXCLUDE)
install(DIRECTORY examples DESTINATION share/mvsl PATTERN build EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/mvsl)
install(FILES README.md DESTINATION share/doc/mvsl)

install(DIRECTORY experiments DESTINATION share/mvsl PATTERN __pycache__ EXCLUDE PATTERN ".*" EXCLUDE
        PATTERN CMakeLists.txt EXCLUDE)
install(FILES "${PROJECT_BINARY_DIR}/share/mvsl/build.txt" DESTINATION share/mvsl)
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/mvsl-experiment" "${PROJECT_BINARY_DIR}/bin/mvsl-demo"
        DESTINATION bin)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME mvsl)
set(CPACK_PACKAGE_CONTACT "MVSL workbench maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench for eliding copies under mutable value semantics")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A compiler for MVSL with an MLIR dialect, passes that switch on and off one by one,
a benchmark harness, reproducible experiments, and a C interface for passes of your own.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no library links: the linker of `mvsl build`, mlir-translate, the headers that mvsl/pass.h
# includes, and what draws the figures. dpkg-shlibdeps misses libllvm22, which it reaches by a link.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libllvm22, clang-22, mlir-22-tools, libmlir-22-dev, python3 (>= 3.11), python3-matplotlib, \
python3-numpy, python3-scipy")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, gcc, make, libmimalloc-dev, valgrind")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-distributed")
include(CPack)
