// Inlines into a counted loop the functions that only compute a number from elements, such as the
// pixel function of a stencil, even if they are too large for `inline`.
//
//   while x < w { out[y][x] = sobel(image, y, x); … }
//     =>  while x < w { out[y][x] = image[y + 1][x + 1] - …; … }
//
// Legal for any function. LLVM might inline it too, but only after the call has kept the passes on
// loops from moving any uniqueness check or bounds check out of this one.
//
// It is done where all the loop's callees only compute numbers, check bounds somewhere, and have no
// loops but those that `unroll` writes out.
#include "passes/analysis/counted_loops.h"
#include "passes/rewrites/budget.h"
#include "passes/rewrites/specialise.h"

enum { INLINED };

// In ops, with those of its callees. The loop must stay small enough to be seen as counted.
enum { LARGEST_READER = 1400, LARGEST_LOOP = 1800, DEEPEST_CALL = 3 };

// What a function is, with all that it calls.
typedef struct Reader {
  bool only_reads; // it changes and makes nothing but numbers, and has only tiny loops
  bool has_checks;
  int size;
} Reader;

static bool is_tiny_loop(MvslNumbering *numbering, MvslNode *loop) {
  MvslCounted counted;
  return mvsl_find_counter(&counted, numbering, loop) &&
         mvsl_few_iterations(&counted, &(int64_t){0});
}

static bool only_reads(MvslNumbering *numbering, MvslNode *node) {
  for (int i = 0; i < node->access_count; i++)
    if (node->accesses[i].kind >= MVSL_ACCESS_COPY && !node->accesses[i].path->is_trivial)
      return false;
  if (node->kind == MVSL_OP_WHILE)
    return is_tiny_loop(numbering, node);
  return node->kind != MVSL_OP_APPLY &&
         !mvsl_has_trait(node->kind, MVSL_ALLOCATES | MVSL_OBSERVABLE);
}

static Reader describe(const MvslCallGraph *graph, const Reader *readers, MvslFunction *function) {
  if (graph->callers[function->index].is_recursive ||
      mvsl_has_attribute(function->op, MVSL_NOINLINE))
    return (Reader){0};
  for (int i = 0; i < function->parameter_count; i++)
    if (function->conventions[i] == MVSL_INOUT)
      return (Reader){0};
  MvslNumbering numbering = {.body = mvsl_body(function)};
  Reader reader = {.only_reads = true, .size = numbering.body->nodes.count};
  MVSL_EACH (node, numbering.body->nodes) {
    Reader part = node->kind == MVSL_OP_CALL ? readers[node->callee->index]
                                             : (Reader){true, node->kind == MVSL_OP_CHECK_INDEX, 0};
    reader.has_checks |= part.has_checks;
    reader.size += part.size;
    if (!part.only_reads || reader.size > LARGEST_READER || !only_reads(&numbering, node))
      return (Reader){0};
  }
  return reader;
}

static void inline_call(MvslRewriter *rewriter, MvslNode *call) {
  MlirOperation clone = mlirOperationClone(call->callee->op);
  MlirBlock block = mvsl_block(clone, 0);
  for (int i = 0; i < call->callee->parameter_count; i++)
    mlirValueReplaceAllUsesOfWith(mlirBlockGetArgument(block, i), mvsl_operand(call->op, i));
  MlirOperation exit = mlirBlockGetTerminator(block);
  for (MlirOperation op; op = mlirBlockGetFirstOperation(block), op.ptr != exit.ptr;)
    mlirOperationMoveBefore(op, call->op);
  if (mvsl_operand_count(exit))
    mlirValueReplaceAllUsesOfWith(mvsl_result(call->op), mvsl_operand(exit, 0));
  mlirOperationDestroy(clone);
  mvsl_remark(rewriter, call, "inlined",
              (MvslReason){"the callee only reads, in a counted loop", NULL, call->region->loop});
  mvsl_count(rewriter, INLINED);
  mvsl_erase(rewriter, call);
}

// Whether there is anything to gain: all that the loop calls can be inlined, and checks bounds.
static bool is_worth_opening(const Reader *readers, MvslNumbering *numbering, MvslNode *loop) {
  MvslCounted counted;
  if (!mvsl_find_counter(&counted, numbering, loop) || !counted.is_exact)
    return false;
  int size = loop->end - loop->position;
  bool has_checks = false;
  for (int at = loop->position + 1; at < loop->end; at++) {
    MvslNode *node = numbering->body->nodes.items[at];
    if (node->kind == MVSL_OP_APPLY ||
        (node->kind == MVSL_OP_WHILE && !is_tiny_loop(numbering, node)))
      return false;
    if (node->kind != MVSL_OP_CALL)
      continue;
    const Reader *reader = &readers[node->callee->index];
    size += reader->size;
    has_checks |= reader->has_checks;
    if (!reader->only_reads || size > LARGEST_LOOP)
      return false;
  }
  return has_checks;
}

// Gives whether it inlined anything.
static bool open_loops(MvslRewriter *rewriter, const MvslCallGraph *graph, const Reader *readers,
                       MvslFunction *host) {
  MvslNumbering numbering = {.body = mvsl_body(host)};
  bool has_inlined = false;
  int opened_until = -1;
  MVSL_EACH (node, numbering.body->nodes) {
    if (node->position > opened_until && is_worth_opening(readers, &numbering, node))
      opened_until = node->end;
    if (node->kind != MVSL_OP_CALL || node->position > opened_until)
      continue;
    if (mvsl_draw_for_callee(graph, node)) {
      inline_call(rewriter, node);
      has_inlined = true;
    } else {
      mvsl_keep(rewriter, node, (MvslReason){.text = "the function may grow no more"});
    }
  }
  mvsl_commit(rewriter);
  return has_inlined;
}

// A function that may recurse would carry the callee's locals in each of its frames.
static void run(MvslRewriter *rewriter) {
  MvslSpecialiser specialiser = mvsl_specialiser(rewriter, NULL);
  const MvslCallGraph *graph = &specialiser.graph;
  Reader *readers = MVSL_NEW_ARRAY(&rewriter->arena, Reader, rewriter->module->functions.count);
  MVSL_EACH (function, graph->bottom_up) {
    bool goes_on = !mvsl_may_recurse(graph, function);
    for (int depth = 0; goes_on && depth < DEEPEST_CALL; depth++)
      goes_on = open_loops(rewriter, graph, readers, function);
    readers[function->index] = describe(graph, readers, function);
  }
  mvsl_erase_orphans(&specialiser);
}

const MvslPass mvsl_inline_loops = {
    .name = "inline-loops",
    .summary = "inlines functions that only read into the counted loops that call them",
    .run = run,
    .statistics = {[INLINED] = {"inlined", "calls in loops inlined"}},
};
