// The walk that writes Swift or C++. Writing an expression gives its text, and may first add lines
// that must run before it. Where the languages differ only in spelling, both spellings stand side
// by side, Swift's first.
#ifndef MVSL_TOOLS_EXPORT_WRITER_H
#define MVSL_TOOLS_EXPORT_WRITER_H

#include "frontend/unit.h"
#include "tools/export/flow.h"

typedef MVSL_VECTOR(const char *) PeerTexts;

typedef struct PeerLine {
  int depth;
  const char *text; // null for a line that was reserved and not needed
} PeerLine;

typedef MVSL_VECTOR(PeerLine) PeerLines;

typedef enum PeerLevel { PEER_ATOM, PEER_PREFIX, PEER_PRODUCT, PEER_SUM, PEER_LOOSE } PeerLevel;

typedef struct PeerCode {
  const char *text;
  PeerLevel level; // how loosely it binds
  int weight;      // the operators in it
  bool is_bool;    // a comparison that is not yet an Int
  bool is_fixed;   // gives the same whenever it is evaluated
} PeerCode;

// A name in the output. A named function takes its captures as its first parameters.
typedef struct PeerName PeerName;
typedef MVSL_VECTOR(const PeerName *) PeerNames;
struct PeerName {
  const char *text;
  const MvslType *type;
  bool is_mutable, is_global;
  const MvslLiteral *function;
  PeerNames captures;
};

// The top-level function that is being written.
typedef struct PeerBody {
  PeerLines lines;
  int depth;
  MvslMap taken;   // the local names in scope
  PeerTexts scope; // the same, in order
} PeerBody;

typedef struct PeerWriter {
  MvslUnit unit;
  MvslArena *arena;
  bool is_swift;
  Flow flow;
  const FlowFunction *function;
  PeerBody body;
  PeerLines members;      // the finished declarations
  const PeerName **names; // by the index of a variable
  MvslMap globals;        // names that no local may have
  MvslMap spellings;      // by struct and 0, or 1 + the number of a field
  MvslMap routines;       // by type and 0 for printing, or 1 for equality
} PeerWriter;

#define PEER_TEXT(writer, ...) mvsl_format((writer)->arena, __VA_ARGS__)
#define PEER_SPELL(writer, swift, cpp) ((writer)->is_swift ? (swift) : (cpp))
#define PEER_LINE(writer, ...) mvsl_peer_line(writer, PEER_TEXT(writer, __VA_ARGS__))
#define PEER_STATEMENT(writer, ...) mvsl_peer_statement(writer, PEER_TEXT(writer, __VA_ARGS__))

// writer.c: lines, scopes and names.
int mvsl_peer_line(PeerWriter *w, const char *text);
void mvsl_peer_statement(PeerWriter *w, const char *text);
const char *mvsl_peer_head(PeerWriter *w, const char *keyword, const char *condition);
int mvsl_peer_open(PeerWriter *w, const char *head); // gives a mark for mvsl_peer_close
void mvsl_peer_close(PeerWriter *w, int mark, const char *text);
PeerBody mvsl_peer_begin_member(PeerWriter *w); // gives the body that it interrupts
void mvsl_peer_end_member(PeerWriter *w, PeerBody outer);
const char *mvsl_peer_join(PeerWriter *w, PeerTexts texts, const char *separator);
const char *mvsl_peer_render(PeerWriter *w, const PeerLine *lines, int count);
void mvsl_peer_reserve(PeerWriter *w, const char *words);
void mvsl_peer_take(PeerWriter *w, const char *name);
const char *mvsl_peer_local(PeerWriter *w, const char *wish);
const char *mvsl_peer_global(PeerWriter *w, const char *wish);

// types.c
const char *mvsl_peer_type(PeerWriter *w, const MvslType *type);
const char *mvsl_peer_field(PeerWriter *w, const MvslType *type, int field);
const char *mvsl_peer_parameter_type(PeerWriter *w, const MvslType *type, bool is_inout);
bool mvsl_peer_by_reference(PeerWriter *w, const MvslType *type);
void mvsl_peer_struct(PeerWriter *w, const MvslType *type);
// Swift that moves the value out of `place` and leaves an empty one, or else that copies it.
const char *mvsl_peer_exchange(PeerWriter *w, const char *place, const MvslType *type);
const char *mvsl_peer_unbox(PeerWriter *w, const char *any, const MvslType *type);
const char *mvsl_peer_show(PeerWriter *w, const MvslType *type, const char *value);
PeerCode mvsl_peer_equal(PeerWriter *w, const MvslType *type, PeerCode a, PeerCode b,
                         MvslPosition position);

// expressions.c
PeerCode mvsl_peer_value(PeerWriter *w, const MvslExpr *expr);
const char *mvsl_peer_condition(PeerWriter *w, const MvslExpr *expr);
const char *mvsl_peer_within(PeerWriter *w, PeerCode code, PeerLevel level);
PeerCode mvsl_peer_integer(PeerWriter *w, PeerCode code);
PeerCode mvsl_peer_infix(PeerWriter *w, PeerCode a, const char *op, PeerCode b, PeerLevel level);
PeerCode mvsl_peer_operate(PeerWriter *w, MvslOperation operation, const MvslType *type, PeerCode a,
                           PeerCode b);
PeerCode mvsl_peer_save(PeerWriter *w, PeerCode code, const MvslType *type);

// calls.c: lists of operands, and what takes them.
typedef struct PeerOperand {
  const MvslExpr *expr;
  bool is_saved; // evaluate it now, whatever follows
  bool is_late;  // it is evaluated before the operation touches any place
  bool is_local; // a function value that the callee only calls
  PeerCode code;
} PeerOperand;
typedef MVSL_VECTOR(PeerOperand) PeerOperands;

void mvsl_peer_add_indices(PeerWriter *w, PeerOperands *operands, const MvslExpr *path);
// The operation that takes them ends before the event `end`.
void mvsl_peer_evaluate(PeerWriter *w, PeerOperands operands, int end);
// Takes the indices from `*next` onwards.
const char *mvsl_peer_steps(PeerWriter *w, const char *base, const MvslExpr *path,
                            const PeerOperand **next);
const char *mvsl_peer_place(PeerWriter *w, const MvslExpr *place, const PeerOperand **next);
PeerCode mvsl_peer_builtin(PeerWriter *w, MvslBuiltin builtin, const MvslType *type,
                           const PeerCode *arguments);
PeerCode mvsl_peer_call(PeerWriter *w, const MvslExpr *call, bool is_discarded);

// statements.c
const PeerName *mvsl_peer_declare(PeerWriter *w, const char *wish, const MvslType *type,
                                  bool is_mutable, bool is_moved, const char *value);
void mvsl_peer_statements(PeerWriter *w, const MvslExpr *block);
void mvsl_peer_return(PeerWriter *w, const MvslExpr *expr);

// functions.c
void mvsl_peer_function(PeerWriter *w, const MvslVariable *variable, const MvslExpr *expr);
PeerCode mvsl_peer_closure(PeerWriter *w, const MvslExpr *expr, bool borrows);

// preludes.c: the text before and after the program's own, and the names that it rules out.
typedef struct PeerFrame {
  const char *before, *after, *reserved;
} PeerFrame;
extern const PeerFrame mvsl_swift_frame, mvsl_cpp_frame;

#endif
