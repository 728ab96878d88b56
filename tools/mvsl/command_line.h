// The whole of `mvsl`, for a `main` that may first add passes with mvsl_register_pass.
#ifndef MVSL_TOOLS_MVSL_COMMAND_LINE_H
#define MVSL_TOOLS_MVSL_COMMAND_LINE_H

int mvsl_main(int argc, char **argv);

#endif
