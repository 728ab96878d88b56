#include "passes/analysis/spellings.h"

#include "dialect/sizes.h"

enum { MOST_WORDS = 64 };

static const MvslNode *spelling_of(const MvslNode **spellings, const MvslNode *user, int operand) {
  const MvslNode *node = mvsl_node_of(user->region->body, mvsl_operand(user->op, operand));
  return node ? spellings[node->position] : NULL;
}

static bool is_spelled_out(const MvslNode **spellings, const MvslNode *node) {
  if (node->kind != MVSL_OP_STRUCT && node->kind != MVSL_OP_CLOSURE)
    return node->kind == MVSL_OP_CONSTANT || node->kind == MVSL_OP_STATIC;
  for (int i = 0; i < mvsl_operand_count(node->op); i++)
    if (!spelling_of(spellings, node, i))
      return false;
  return mvsl_words_of(mlirValueGetType(mvsl_result(node->op))) <= MOST_WORDS;
}

const MvslNode **mvsl_find_spellings(MvslArena *arena, MvslBody *body) {
  const MvslNode **spellings = MVSL_NEW_ARRAY(arena, const MvslNode *, body->nodes.count);
  MVSL_EACH (node, body->nodes) {
    if (mvsl_has_trait(node->kind, MVSL_TRANSFERS))
      spellings[node_at] = spelling_of(spellings, node, 0);
    else if (is_spelled_out(spellings, node))
      spellings[node_at] = node;
  }
  return spellings;
}
