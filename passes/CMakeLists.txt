file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
mvsl_component(passes ${sources})
