#include "tools/mvsl/command_line.h"

int main(int argc, char **argv) { return mvsl_main(argc, argv); }
