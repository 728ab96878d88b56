// What the files of the lowering to LLVM share.
//
// A number or an array is one LLVM value. A struct, a closure or an Any is the address of memory
// that never changes while the value lives. LLVM's SROA turns the small ones into registers.
#ifndef MVSL_LOWERING_TO_LLVM_LOWERING_H
#define MVSL_LOWERING_TO_LLVM_LOWERING_H

#include "dialect/body.h"
#include "lowering/program.h"
#include "lowering/to_llvm/layout.h"
#include "lowering/to_llvm/to_llvm.h"
#include "passes/analysis/boxes.h"
#include "passes/analysis/call_graph.h"
#include "passes/analysis/families.h"
#include "passes/analysis/frame_buffers.h"
#include "passes/analysis/numbering.h"
#include "passes/analysis/views.h"

typedef MVSL_VECTOR(MvslLayout *) MvslLayoutList;

// What holds for the whole module.
typedef struct MvslTarget {
  MvslArena arena;
  const MvslCodeOptions *options;
  MvslModule *source;
  LLVMContextRef context;
  LLVMModuleRef module;
  LLVMTypeRef bit, word, real, pointer, nothing;
  MvslLayouts layouts;
  MvslMap functions, thunks, witnesses, texts, statics, files, holders;
  LLVMValueRef empty_buffer;
  MvslCallGraph graph;                        // its calls are stale once their function is lowered
  MvslFamilies *families;                     // null if LLVM is not told of them
  MvslTables tables;                          // none under `eager`
  MvslViews views;                            // null without borrow-variables
  const MvslBoxPlan *boxes;                   // by function; null without reuse-boxes
  MvslLayoutList with_buffer, without_buffer; // what an Any can hold; empty without known-types
  MvslMap frame_buffers;                      // empty without frame-buffers
  MvslMap kept_calls;                         // the ops that LLVM may not inline
  LLVMDIBuilderRef lines;                     // null without line tables
  LLVMMetadataRef file;
} MvslTarget;

typedef struct MvslStackBuffer {
  MlirOperation op;
  LLVMValueRef buffer;
} MvslStackBuffer;

typedef struct MvslInvariantCount {
  const MvslPath *array;
  LLVMValueRef count;
} MvslInvariantCount;

// The LLVM function being built.
typedef struct MvslFrame {
  MvslArena arena;
  MvslTarget *target;
  MvslFunction *source; // null for a routine that the lowering makes up
  LLVMValueRef function;
  LLVMBuilderRef builder;
  LLVMBasicBlockRef slots;                    // the entry block, which holds only allocas
  LLVMValueRef result;                        // where a large result goes
  MlirOperation op;                           // being lowered; null in a synthesised routine
  MVSL_VECTOR(MvslStackBuffer) stack_buffers; // of the blocks that are open
  MVSL_VECTOR(LLVMValueRef) parts;            // the whole and then its parts, if it has any
  MVSL_VECTOR(LLVMValueRef) lasting_slots;    // of a part, that must outlive it
  const int *part_ends;                       // see mvsl_plan_parts
  bool is_wide;                               // a routine with too many calls to inline them
  MVSL_VECTOR(MvslInvariantCount) counts;     // of the loops that are open
  LLVMValueRef access_group, parallel_loop;   // inside a loop whose iterations are independent
  LLVMValueRef *box_slots;                    // where dead boxes wait
  const MvslNode **constants;                 // found when the first closure asks
  MvslNumbering numbering;
  MvslMap values, addresses, judged, buffer_slots, spelled_out;
  uint64_t epoch; // an address is cached for as long as this stays the same
} MvslFrame;

// Memory, and what LLVM is told about it.
typedef struct MvslAddress {
  LLVMValueRef pointer;
  LLVMValueRef tag;         // its type, if it is a number or an array
  const MvslFamily *family; // of the buffer that it is in; may be null
  bool is_element;
} MvslAddress;

// A loop over 0 ≤ index < count.
typedef struct MvslIndexLoop {
  LLVMValueRef index;
  LLVMBasicBlockRef head, exit;
} MvslIndexLoop;

#define MVSL_ARGUMENTS(...)                                                                        \
  (int)(sizeof((LLVMValueRef[]){__VA_ARGS__}) / sizeof(LLVMValueRef)), (LLVMValueRef[]) {          \
    __VA_ARGS__                                                                                    \
  }

// LLVM's encodings of memory(inaccessiblemem: readwrite) and memory(argmem: readwrite).
enum { MVSL_TOUCHES_OWN_STATE = 3 << 2, MVSL_TOUCHES_ARGUMENTS = 3 };

// Whether a pass has switched something on: one of MVSL_MODULE_MARKS.
static inline bool mvsl_is_marked(const MvslTarget *target, const char *mark) {
  return mvsl_has_attribute(target->source->op, mark);
}

// emit.c: short forms of the LLVM API.
LLVMValueRef mvsl_add_function(MvslTarget *target, const char *name, LLVMTypeRef result,
                               int parameter_count, LLVMTypeRef *parameters);
void mvsl_add_attribute(LLVMValueRef function, LLVMAttributeIndex index, const char *name,
                        uint64_t value);
MvslFrame mvsl_open_frame(MvslTarget *target, LLVMValueRef function);
MvslFrame mvsl_open_frame_of(MvslTarget *target, LLVMValueRef function, MvslFunction *source);
void mvsl_close_frame(MvslFrame *frame);
void mvsl_begin_body(MvslFrame *frame, LLVMValueRef function);
void mvsl_end_body(MvslFrame *frame);
LLVMBasicBlockRef mvsl_new_block(MvslFrame *frame);
void mvsl_continue_in(MvslFrame *frame, LLVMBasicBlockRef block);
LLVMBasicBlockRef mvsl_begin_if(MvslFrame *frame, LLVMValueRef condition);
void mvsl_return_if(MvslFrame *frame, LLVMValueRef condition, LLVMValueRef value);
MvslIndexLoop mvsl_begin_loop(MvslFrame *frame, LLVMValueRef count);
void mvsl_end_loop(MvslFrame *frame, MvslIndexLoop loop);
LLVMValueRef mvsl_word(const MvslTarget *target, int64_t value);
LLVMValueRef mvsl_is_zero(MvslFrame *frame, LLVMValueRef value);
LLVMValueRef mvsl_offset(MvslFrame *frame, LLVMValueRef pointer, int64_t bytes);
LLVMValueRef mvsl_stack_slot(MvslFrame *frame, int64_t bytes);
LLVMValueRef mvsl_add_constant(MvslTarget *target, const char *name, LLVMValueRef value);
LLVMValueRef mvsl_text(MvslTarget *target, const char *text, size_t length);
LLVMValueRef mvsl_call(MvslFrame *frame, LLVMValueRef function, int count, LLVMValueRef *arguments);
LLVMValueRef mvsl_hint(MvslFrame *frame, LLVMValueRef condition, bool usual);
LLVMValueRef mvsl_call_runtime(MvslFrame *frame, const char *name, int count,
                               LLVMValueRef *arguments);
void mvsl_describe_host(const MvslCodeOptions *options, LLVMValueRef function);
LLVMValueRef mvsl_call_host(MvslFrame *frame, const char *name, LLVMTypeRef result, int count,
                            LLVMValueRef *arguments);
void mvsl_call_at_site(MvslFrame *frame, const char *name, int count, LLVMValueRef *arguments);
void mvsl_fail_if(MvslFrame *frame, LLVMValueRef condition, const char *name, int count,
                  LLVMValueRef *arguments);

// places.c: memory, and finding it.
MvslLayout *mvsl_layout_of(MvslFrame *frame, MlirValue value);
LLVMValueRef mvsl_load_word(MvslFrame *frame, MvslAddress address, LLVMTypeRef type);
void mvsl_store_word(MvslFrame *frame, MvslAddress address, LLVMValueRef value);
MvslAddress mvsl_word_address(MvslFrame *frame, LLVMValueRef base, const MvslLayout *layout,
                              int at);
MvslAddress mvsl_field_address(MvslFrame *frame, LLVMValueRef base, const MvslLayout *layout,
                               int field);
MvslAddress mvsl_element_address(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element,
                                 LLVMValueRef index);
LLVMValueRef mvsl_view(MvslFrame *frame, MvslAddress address, const MvslLayout *layout);
LLVMValueRef mvsl_load(MvslFrame *frame, MvslAddress address, const MvslLayout *layout);
LLVMValueRef mvsl_snapshot(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout);
void mvsl_store(MvslFrame *frame, MvslAddress address, LLVMValueRef value,
                const MvslLayout *layout);
void mvsl_define(MvslFrame *frame, MlirValue value, LLVMValueRef lowered);
MvslAddress mvsl_address_of(MvslFrame *frame, MlirValue place);
LLVMValueRef mvsl_value_of(MvslFrame *frame, MlirValue source);
void mvsl_forget_addresses(MvslFrame *frame);
void mvsl_keep_address(MvslFrame *frame, MlirValue place, MvslAddress address);

MvslAddress mvsl_in_buffer_of(MvslFrame *frame, const MvslPath *array, MvslAddress address);
MvslAddress mvsl_accessed_address(MvslFrame *frame, const MvslAccess *access);
MvslAddress mvsl_indexed_address(MvslFrame *frame, const MvslNode *node, int base);

// plan_parts.c: by position, the one after the part that begins there, or 0. Null for no parts.
const int *mvsl_plan_parts(MvslArena *arena, const MvslBody *body);

// parts.c: what is built between the first two becomes a function of its own.
typedef struct MvslOuterPart {
  LLVMValueRef function;
  LLVMBuilderRef builder;
  LLVMBasicBlockRef slots;
  int stack_buffer_count;
} MvslOuterPart;

MvslOuterPart mvsl_begin_part(MvslFrame *frame);
void mvsl_end_part(MvslFrame *frame, MvslOuterPart outer);
void mvsl_join_parts(MvslFrame *frame);

// parallel_loops.c
void mvsl_begin_parallel_loop(MvslFrame *frame, MvslNode *loop);
void mvsl_join_access_group(const MvslFrame *frame, LLVMValueRef access, MvslAddress address);
void mvsl_end_parallel_loop(MvslFrame *frame, LLVMValueRef back_edge);

// inlining.c: bounds on LLVM's inliner. The second fills `kept_calls`.
void mvsl_limit_frame(const MvslTarget *target, MvslFunction *source, LLVMValueRef function);
void mvsl_limit_inlining(MvslTarget *target);

// pool.c: keeps the fast paths in the module until mvsl_inline_pool.
void mvsl_keep_fast_paths(LLVMModuleRef module);

// invariant_counts.c: the counts that a loop does not change. Null for any other.
void mvsl_load_invariant_counts(MvslFrame *frame, const MvslNode *loop);
LLVMValueRef mvsl_invariant_count(const MvslFrame *frame, const MvslPath *array);

// lifetime.c: copying and destroying.
LLVMValueRef mvsl_copy_value(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout);
void mvsl_copy_in_place(MvslFrame *frame, MvslAddress address, MvslLayout *layout);
void mvsl_destroy_value(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout);
void mvsl_release(MvslFrame *frame, LLVMValueRef buffer, LLVMValueRef disposer);
void mvsl_destroy_elements(MvslFrame *frame, LLVMValueRef buffer, MvslLayout *element);
void mvsl_store_empty(MvslFrame *frame, MvslAddress address, MvslLayout *layout);
void mvsl_fill_duplicate(MvslFrame *frame, LLVMValueRef copy, LLVMValueRef buffer,
                         MvslLayout *element, bool is_array);
LLVMValueRef mvsl_duplicator(MvslTarget *target, MvslLayout *element, bool is_array);
LLVMValueRef mvsl_disposer(MvslTarget *target, MvslLayout *element);
bool mvsl_begin_routine(MvslTarget *target, MvslLayout *layout, MvslRoutine routine,
                        MvslFrame *frame);

// interning.c. The second returns from an array's routine for equality, if the table can tell.
LLVMValueRef mvsl_emit_intern(MvslFrame *frame, LLVMValueRef array, MvslLayout *layout,
                              MlirOperation op);
void mvsl_compare_interned(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                           const MvslLayout *layout);

// inspect.c: comparing and printing.
LLVMValueRef mvsl_equal_values(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                               MvslLayout *layout);
void mvsl_print_line(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout);
LLVMValueRef mvsl_payload_comparer(MvslTarget *target, MvslLayout *held, bool is_boxed);
LLVMValueRef mvsl_payload_printer(MvslTarget *target, MvslLayout *held);

// witnesses.c: closures and Any.
bool mvsl_is_boxed(const MvslTarget *target, const MvslLayout *held);
LLVMValueRef mvsl_any_witness(MvslTarget *target, MvslLayout *held);
LLVMValueRef mvsl_witness_entry(MvslFrame *frame, LLVMValueRef witness, MvslWitnessEntry entry);
LLVMValueRef mvsl_call_witness(MvslFrame *frame, LLVMValueRef routine, LLVMTypeRef result,
                               int count, LLVMValueRef *arguments);
LLVMValueRef mvsl_part_of(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout, int part);
MvslAddress mvsl_held_address(MvslFrame *frame, MvslAddress payload, const MvslLayout *held,
                              bool is_boxed);
LLVMValueRef mvsl_closure_witness(MvslTarget *target, const MvslNode *closure);
LLVMValueRef mvsl_emit_closure(MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_emit_has_code(MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_emit_box(MvslFrame *frame, const MvslNode *node);
void mvsl_emit_check_cast(MvslFrame *frame, MlirOperation op);
void mvsl_store_empty_holder(MvslFrame *frame, LLVMValueRef memory, MvslLayout *layout);

// static_closures.c: the immortal environment of a closure of constants, and otherwise null.
LLVMValueRef mvsl_static_environment(MvslFrame *frame, const MvslNode *closure);

// known_types.c: the test gives null if there are too many types, or none is listed.
void mvsl_list_held_types(MvslTarget *target);
LLVMValueRef mvsl_test_for_buffer(MvslFrame *frame, LLVMValueRef witness);
LLVMValueRef mvsl_equal_anys(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                             MvslLayout *any);

// boxes.c: a function that receives a box takes it, or null, as its last parameter.
bool mvsl_receives_box(const MvslTarget *target, const MvslFunction *function);
void mvsl_begin_boxes(MvslFrame *frame);
void mvsl_free_boxes_before(MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_hand_over_box(MvslFrame *frame, const MvslNode *call); // null if it takes none
// Whether a take or a destroy is for the two that follow.
bool mvsl_is_dismantling(const MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_take_from_box(MvslFrame *frame, const MvslNode *take);
void mvsl_dismantle(MvslFrame *frame, const MvslNode *destroy);
LLVMValueRef mvsl_refill_box(MvslFrame *frame, const MvslNode *node); // null if none waits for it

// counts.c
LLVMValueRef mvsl_count_of(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element);
void mvsl_set_count(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element,
                    LLVMValueRef count);
LLVMValueRef mvsl_emit_count(MvslFrame *frame, const MvslNode *node);
void mvsl_emit_check_index(MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_emit_append(MvslFrame *frame, const MvslNode *node);
void mvsl_emit_append_if(MvslFrame *frame, const MvslNode *node, LLVMValueRef condition);
LLVMValueRef mvsl_emit_reserve(MvslFrame *frame, MlirOperation op);
LLVMValueRef mvsl_emit_pop(MvslFrame *frame, const MvslNode *node);

// arrays.c
LLVMValueRef mvsl_allocate_buffer(MvslFrame *frame, const MvslLayout *element, LLVMValueRef count);
LLVMValueRef mvsl_new_buffer(MvslFrame *frame, const MvslLayout *element, int64_t count,
                             bool on_stack);
void mvsl_count_filled(MvslFrame *frame, const MvslLayout *element, LLVMValueRef count);
LLVMValueRef mvsl_emit_array(MvslFrame *frame, MlirOperation op);
LLVMValueRef mvsl_emit_repeat(MvslFrame *frame, MlirOperation op);
void mvsl_emit_retire(MvslFrame *frame, MlirOperation op);
LLVMValueRef mvsl_emit_static(MvslFrame *frame, MlirOperation op);
LLVMValueRef mvsl_emit_is_unique(MvslFrame *frame, MlirValue place);
void mvsl_emit_make_unique(MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_emit_take(MvslFrame *frame, MlirOperation op);
MlirValue mvsl_array_around(MlirValue place);

// audit.c: these emit nothing without --audit.
void mvsl_audit_write(MvslFrame *frame, MlirValue place, bool is_included);
void mvsl_audit_index(MvslFrame *frame, LLVMValueRef array, const MvslLayout *layout,
                      LLVMValueRef index);
void mvsl_audit_payload(MvslFrame *frame, LLVMValueRef any, const MvslLayout *layout,
                        MvslLayout *held);

// calls.c: the calling convention.
LLVMValueRef mvsl_declare_function(MvslTarget *target, const MvslFunction *function);
void mvsl_receive_parameters(MvslFrame *frame, const MvslFunction *function);
void mvsl_emit_return(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout);
LLVMValueRef mvsl_call_function(MvslFrame *frame, const MvslFunction *callee,
                                const LLVMValueRef *arguments);
LLVMValueRef mvsl_emit_call(MvslFrame *frame, const MvslNode *node);
LLVMValueRef mvsl_emit_apply(MvslFrame *frame, MlirOperation op);
LLVMValueRef mvsl_thunk(MvslTarget *target, const MvslFunction *code, MlirType signature);

// lines.c: debug information.
void mvsl_begin_lines(MvslTarget *target);
void mvsl_end_lines(MvslTarget *target);
void mvsl_describe_function(MvslFrame *frame);
void mvsl_describe_op(MvslFrame *frame);

// profile.c: hooks, which are nothing outside a profiling build.
void mvsl_profile_op(MvslFrame *frame, const MvslNode *node);
void mvsl_profile_copy(MvslFrame *frame);
void mvsl_profile_read(MvslFrame *frame, LLVMValueRef buffer);

// arithmetic.c
LLVMValueRef mvsl_constant(MvslTarget *target, MlirAttribute value);
LLVMValueRef mvsl_emit_arithmetic(MvslFrame *frame, MlirOperation op);
LLVMValueRef mvsl_emit_division(MvslFrame *frame, MlirOperation op, bool gives_remainder);
LLVMValueRef mvsl_emit_to_int(MvslFrame *frame, MlirOperation op);

// operations.c
void mvsl_emit_function(MvslTarget *target, MvslFunction *function);

// to_llvm.c
void mvsl_fix_setting(LLVMModuleRef module, const char *name, bool value);
void mvsl_run_llvm_passes(LLVMModuleRef module, const char *pipeline, LLVMTargetMachineRef machine);

#endif
