// What the files of the Java back end share.
//
// A value is flattened into *leaves*, each a long, a double or a Buffer (runtime/java/Buffer.java).
// An array and a closure are one Buffer, an Any is a long and a Buffer, and a struct is the leaves
// of its fields. The leaves of a small value are Java's locals. Those of a large one, and those of
// an array's elements, lie in *storage*: a Java array for each kind.
#ifndef MVSL_LOWERING_TO_JAVA_LOWERING_H
#define MVSL_LOWERING_TO_JAVA_LOWERING_H

#include "lowering/program.h"
#include "lowering/to_java/method.h"
#include "lowering/to_java/text.h"
#include "lowering/to_java/to_java.h"
#include "passes/analysis/call_graph.h"
#include "passes/analysis/numbering.h"
#include "passes/analysis/views.h"

// The kinds of leaf are the first three of MvslJavaType.
enum { MVSL_JAVA_KINDS = MVSL_JAVA_BUFFER + 1, MVSL_JAVA_MOST_SMALL_LEAVES = 16 };

typedef struct MvslJavaLayout MvslJavaLayout;

typedef struct MvslJavaField {
  const MvslJavaLayout *layout;
  int offsets[MVSL_JAVA_KINDS];
} MvslJavaField;

struct MvslJavaLayout {
  MlirType type;
  MvslShape shape;
  int leaves[MVSL_JAVA_KINDS];
  int bytes; // in native code
  bool is_large;
  const MvslJavaLayout *element;
  MVSL_VECTOR(MvslJavaField) fields;
};

// Where the leaves of one kind are: `names[offset]` on, or else `storage[base + offset]` on.
typedef struct MvslJavaLeaves {
  const char *const *names;
  const char *storage, *base; // `base` may be null
  int offset;
} MvslJavaLeaves;

// Where a value is. That of an MLIR value, unless it is a borrow of a large one, is constant.
typedef struct MvslJavaPlace {
  const MvslJavaLayout *layout;
  bool is_constant;
  bool has_boxes; // each name or element is a box around the leaf
  MvslJavaLeaves of[MVSL_JAVA_KINDS];
} MvslJavaPlace;

// A bit for each leaf of a small value: first its longs, then its doubles, then its buffers.
typedef uint32_t MvslJavaLeafSet;

// What has been read of an array's Buffer before a loop that cannot change it.
typedef struct MvslJavaHeader {
  const MvslPath *array;
  const char *count;
  MvslJavaPlace first; // element
} MvslJavaHeader;

// The program as a whole.
typedef struct MvslJavaTarget {
  MvslArena arena;
  const MvslJavaOptions *options;
  MvslModule *source;
  MvslViews views;
  MvslTables tables;         // none under `eager`
  MlirType *function_types;  // by function, as Java has them
  MvslJavaLeafSet **written; // by function and parameter
  MvslMap layouts, texts_by_content, texts_by_key, constants_by_content, signatures,
      codes_of_closures, identities;
  MlirType too_large;
  MvslJavaCodes methods; // those of the functions come first, by their index
  MvslJavaText texts;    // as runtime/java/Texts.java reads them
  int text_count;
  MVSL_VECTOR(const char *) constants; // the declarations
  MVSL_VECTOR(const char *) calls;     // the methods of the class Code, one for each signature
  MVSL_VECTOR(const char *) classes;   // its subclasses
  int transfers[MVSL_JAVA_TYPES];      // how many slots of the class Transfer are in use
} MvslJavaTarget;

// One function.
typedef struct MvslJavaFrame {
  MvslArena arena;
  MvslJavaTarget *target;
  MvslJavaMethod method;
  MlirOperation op; // the one being lowered
  MvslMap values;   // the places of roots and of numbers
  MvslMap followed; // the places of projections, each good for one epoch
  uint64_t epoch;
  MvslMap bits; // the condition that an Int was extended from
  MvslNumbering numbering;
  MVSL_VECTOR(MvslJavaHeader) headers; // for the loops around the op
  MlirType signature;
  const MvslJavaLeafSet *written; // null for all
  MvslJavaPlace *parameters, destination;
} MvslJavaFrame;

#define MVSL_JAVA_TEXT(frame, ...) mvsl_format(&(frame)->arena, __VA_ARGS__)

// Runs the statement that follows for each leaf of a small value.
#define MVSL_JAVA_EACH_LEAF(kind, at, layout)                                                      \
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)                                               \
    for (int at = 0; at < (layout)->leaves[kind]; at++)

// layout.c. A place has the layout of what it holds.
const MvslJavaLayout *mvsl_java_layout(MvslJavaTarget *target, MlirType type);
const MvslJavaLayout *mvsl_java_layout_of(MvslJavaFrame *frame, MlirValue value);
int mvsl_java_leaf_bit(const MvslJavaLayout *layout, int kind, int at);

// constants.c. The ints are indices of texts, and the strings are Java's names of constants.
int mvsl_java_text(MvslJavaTarget *target, const char *bytes, size_t size);
int mvsl_java_site(MvslJavaFrame *frame); // of the current op
int mvsl_java_descriptor(MvslJavaTarget *target, const MvslJavaLayout *layout);
int mvsl_java_tag(MvslJavaTarget *target, const MvslJavaLayout *held);
const char *mvsl_java_constant(MvslJavaTarget *target, const char *type, const char *value);
const char *mvsl_java_shape(MvslJavaTarget *target, const char *kind, const MvslJavaLayout *element,
                            const char *more_arguments);
const char *mvsl_java_static(MvslJavaTarget *target, MlirAttribute value,
                             const MvslJavaLayout *layout);
enum { MVSL_JAVA_CONSTANTS_PER_CLASS = 256 };

// places.c
MvslJavaType mvsl_java_storage_type(const MvslJavaFrame *frame, int kind);
MvslJavaPlace mvsl_java_named(MvslJavaFrame *frame, const MvslJavaLayout *layout); // to be named
bool mvsl_java_is_named(MvslJavaPlace place); // and not in storage
void mvsl_java_set_name(MvslJavaPlace place, int kind, int at, const char *name);
MvslJavaPlace mvsl_java_single(MvslJavaFrame *frame, const MvslJavaLayout *layout,
                               const char *leaf);
MvslJavaPlace mvsl_java_new_storage(MvslJavaFrame *frame, const MvslJavaLayout *layout,
                                    const char *hint);
MvslJavaPlace mvsl_java_field(MvslJavaPlace whole, int field);
MvslJavaPlace mvsl_java_element(MvslJavaFrame *frame, const char *buffer,
                                const MvslJavaLayout *element, const char *index); // an int
const char *mvsl_java_offset(MvslJavaFrame *frame, MvslJavaLeaves leaves, int at);
const char *mvsl_java_cell(MvslJavaFrame *frame, MvslJavaPlace place, int kind, int at); // or box
const char *mvsl_java_leaf(MvslJavaFrame *frame, MvslJavaPlace place, int kind, int at);
const char *mvsl_java_buffer(MvslJavaFrame *frame, MvslJavaPlace place); // its first, read now
void mvsl_java_bind(MvslJavaFrame *frame, MlirValue value, MvslJavaPlace place);
void mvsl_java_keep(MvslJavaFrame *frame, MlirValue projection, MvslJavaPlace place);
void mvsl_java_forget_places(MvslJavaFrame *frame);
MvslJavaPlace mvsl_java_place_of(MvslJavaFrame *frame, MlirValue value);
MvslJavaPlace mvsl_java_operand(MvslJavaFrame *frame, int index);
const char *mvsl_java_scalar(MvslJavaFrame *frame, int operand); // of one leaf
void mvsl_java_give(MvslJavaFrame *frame, const char *leaf);     // as the op's result

// values.c
MvslJavaPlace mvsl_java_new_variable(MvslJavaFrame *frame, const MvslRoot *root);
void mvsl_java_store(MvslJavaFrame *frame, MvslJavaPlace to, MvslJavaPlace from);
MvslJavaPlace mvsl_java_load(MvslJavaFrame *frame, MvslJavaPlace place);
MvslJavaPlace mvsl_java_copy(MvslJavaFrame *frame, MvslJavaPlace place);
void mvsl_java_destroy(MvslJavaFrame *frame, MvslJavaPlace place);
MvslJavaPlace mvsl_java_empty(MvslJavaFrame *frame, const MvslJavaLayout *layout);
MvslJavaPlace mvsl_java_struct(MvslJavaFrame *frame);
MvslJavaPlace mvsl_java_opaque(MvslJavaFrame *frame, MvslJavaPlace value);
const char *mvsl_java_equal(MvslJavaFrame *frame, MvslJavaPlace left, MvslJavaPlace right);
void mvsl_java_print(MvslJavaFrame *frame, MvslJavaPlace value);

// arithmetic.c. Here and below, a function lowers `frame->op` and gives its result.
MvslJavaType mvsl_java_number_type(MlirValue value);
const char *mvsl_java_literal(MvslJavaFrame *frame, MlirAttribute value);
const char *mvsl_java_arithmetic(MvslJavaFrame *frame);
const char *mvsl_java_divide(MvslJavaFrame *frame, char sign);

// arrays.c
const char *mvsl_java_array(MvslJavaFrame *frame);
const char *mvsl_java_repeat(MvslJavaFrame *frame);
const char *mvsl_java_intern(MvslJavaFrame *frame);
void mvsl_java_retire(MvslJavaFrame *frame);
const char *mvsl_java_append(MvslJavaFrame *frame);
const char *mvsl_java_reserve(MvslJavaFrame *frame);
MvslJavaPlace mvsl_java_pop(MvslJavaFrame *frame);
void mvsl_java_make_unique(MvslJavaFrame *frame);
const char *mvsl_java_is_unique(MvslJavaFrame *frame, MlirValue array);
MvslJavaPlace mvsl_java_take_part(MvslJavaFrame *frame);

// flat_arrays.c
MvslJavaPlace mvsl_java_part_at(MvslJavaFrame *frame); // that mvsl.load_at reads
void mvsl_java_store_at(MvslJavaFrame *frame);

// holders.c
const char *mvsl_java_placeholder(MvslJavaTarget *target);
const char *mvsl_java_closure(MvslJavaFrame *frame, const MvslFunction *code);
const char *mvsl_java_has_code(MvslJavaFrame *frame, const MvslFunction *code);
MvslJavaPlace mvsl_java_box(MvslJavaFrame *frame);
void mvsl_java_check_cast(MvslJavaFrame *frame);
MvslJavaPlace mvsl_java_held(MvslJavaFrame *frame, MvslJavaPlace holder,
                             const MvslJavaLayout *held);

// calls.c
MlirType mvsl_java_signature(MvslArena *arena, const MvslCallGraph *graph,
                             const MvslFunction *function);
void mvsl_java_open_frame(MvslJavaFrame *frame, MvslJavaTarget *target, const char *name);
void mvsl_java_close_frame(MvslJavaFrame *frame, int index); // among the target's methods
int mvsl_java_add_method(MvslJavaTarget *target);
void mvsl_java_receive_parameters(MvslJavaFrame *frame, const MvslFunction *function);
void mvsl_java_return(MvslJavaFrame *frame, MvslJavaPlace result); // with no layout for none
MvslJavaPlace mvsl_java_call(MvslJavaFrame *frame, const MvslFunction *callee,
                             const MvslJavaPlace *arguments);
MvslJavaPlace mvsl_java_apply(MvslJavaFrame *frame, const MvslJavaPlace *operands);
const char *mvsl_java_code(MvslJavaTarget *target, const MvslFunction *code, MlirType signature);
enum { MVSL_JAVA_TRANSFER_FIELDS = 32 }; // of each type; further slots are in an array

// written_leaves.c: the leaves of each small `inout` that its function may change.
MvslJavaLeafSet **mvsl_java_find_written(MvslJavaTarget *target, const MvslCallGraph *graph);
// Whether a write to an array, or to a struct around it, may resize it or give it another Buffer.
bool mvsl_java_may_replace(MvslJavaTarget *target, const MvslAccess *write, const MvslPath *array);

// headers.c
void mvsl_java_read_headers(MvslJavaFrame *frame, const MvslNode *loop);
const MvslJavaHeader *mvsl_java_header(const MvslJavaFrame *frame, MlirValue array); // or null
const char *mvsl_java_count(MvslJavaFrame *frame); // of the op's first operand, as an int

// control.c
void mvsl_java_emit_if(MvslJavaFrame *frame, const MvslNode *node);
void mvsl_java_emit_while(MvslJavaFrame *frame, const MvslNode *node);

// operations.c. A region leaves its terminator as the current op.
void mvsl_java_emit_region(MvslJavaFrame *frame, const MvslRegion *region);
void mvsl_java_emit_function(MvslJavaTarget *target, MvslFunction *function);

// classes.c. `entry` is the method that runs the program.
const char *mvsl_java_program_source(MvslArena *arena, MvslJavaTarget *target, int entry);
const char *mvsl_java_runtime_source(MvslArena *arena, const MvslJavaTarget *target);

#endif
