// Making our passes known to MLIR, in mvsl-opt and in any opt tool that loads libmvsl as a plugin.
#ifndef MVSL_DRIVER_MLIR_PLUGIN_H
#define MVSL_DRIVER_MLIR_PLUGIN_H

// Registers the pipeline, the printers and the passes of the table, each once however often it is
// called.
void mvsl_register_with_mlir(void);

#endif
