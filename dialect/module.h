// A module's functions by name, with their conventions and a cached index of each body.
#ifndef MVSL_DIALECT_MODULE_H
#define MVSL_DIALECT_MODULE_H

#include "dialect/ops.h"
#include "support/map.h"
#include "support/vector.h"

// The attributes of a function and of its parameters.
#define MVSL_NOINLINE "mvsl.noinline"
#define MVSL_GROWN "mvsl.grown"
#define MVSL_CONVENTION "mvsl.convention"
#define MVSL_NAME "mvsl.name"

typedef struct MvslBody MvslBody;
typedef struct MvslModule MvslModule;

// Who ends a parameter's value: the caller, the callee, or neither, since it is the caller's place.
typedef enum MvslConvention { MVSL_BORROWED, MVSL_OWNED, MVSL_INOUT } MvslConvention;

// A func.func.
typedef struct MvslFunction {
  MvslModule *module;
  MlirOperation op; // null once erased
  MlirAttribute name;
  int index;      // in `module->functions`
  bool is_public; // it may have callers that we do not see
  int parameter_count;
  MvslConvention *conventions;
  MvslBody *body;                     // the cached index: read it with mvsl_body
  size_t reference_count, path_count; // of the last index, to size the next
  bool is_changed;                    // since it was last verified
} MvslFunction;

// A builtin.module. An erased function keeps its slot, with a null `op`.
struct MvslModule {
  MvslArena arena;
  MlirContext context;
  MlirOperation op;
  MVSL_VECTOR(MvslFunction *) functions;
  MvslMap by_name;
};

// Lists the functions of a builtin.module, which must outlive the result.
MvslModule *mvsl_module_open(MlirOperation op);
void mvsl_module_close(MvslModule *module);

// Lists a func.func that was added to the module, under a name that no other has.
MvslFunction *mvsl_module_add(MvslModule *module, MlirOperation op);

// Destroys a function that nothing refers to, and that has no erasures pending.
void mvsl_module_erase(MvslFunction *function);

// Null if there is none.
MvslFunction *mvsl_function_named(const MvslModule *module, MlirStringRef name);

// The function that a func.call calls, or the code of an mvsl.closure or mvsl.has_code. The op
// must be one of those.
MvslFunction *mvsl_callee(const MvslModule *module, MlirOperation op);

// Its builtin function type, and the value of a parameter in its body.
MlirType mvsl_function_type(const MvslFunction *function);
MlirValue mvsl_parameter(const MvslFunction *function, int index);

// Null if the parameter lacks it.
MlirAttribute mvsl_parameter_attribute(const MvslFunction *function, int index, const char *name);

// The attributes that give a parameter its name (which may be null) and convention.
MlirAttribute mvsl_parameter_attributes(MlirType type, MlirAttribute name,
                                        MvslConvention convention);

// Changes a by-value parameter's convention. The body and the callers are left to the caller.
void mvsl_set_convention(MvslFunction *function, int index, MvslConvention convention);

// "borrowed", "owned" or "inout".
const char *mvsl_convention_name(MvslConvention convention);

#endif
