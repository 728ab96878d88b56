// The twin of rbtree.mvs. Okasaki's rotations relink the nodes in place.
#include "twin.h"

typedef struct Node {
  int64_t red;
  struct Node *left;
  int64_t key, value;
  struct Node *right;
} Node;

static int is_red(const Node *n) { return n && n->red; }

static Node *balance_left(Node *n) {
  Node *l = n->left;
  if (l->red && is_red(l->left)) {
    l->left->red = 0;
    n->left = l->right, l->right = n;
    return l;
  }
  if (l->red && is_red(l->right)) {
    Node *m = l->right;
    l->red = 0;
    l->right = m->left, n->left = m->right, m->left = l, m->right = n;
    return m;
  }
  return n;
}

static Node *balance_right(Node *n) {
  Node *r = n->right;
  if (r->red && is_red(r->right)) {
    r->right->red = 0;
    n->right = r->left, r->left = n;
    return r;
  }
  if (r->red && is_red(r->left)) {
    Node *m = r->left;
    r->red = 0;
    n->right = m->left, r->left = m->right, m->left = n, m->right = r;
    return m;
  }
  return n;
}

static Node *insert(Node *n, int64_t key) {
  if (!n) {
    n = allocate(1, sizeof *n);
    *n = (Node){1, NULL, key, 1, NULL};
    return n;
  }
  if (key == n->key) {
    n->value++;
    return n;
  }
  if (key < n->key) {
    n->left = insert(n->left, key);
    return n->red ? n : balance_left(n);
  }
  n->right = insert(n->right, key);
  return n->red ? n : balance_right(n);
}

static uint64_t digest_tree(const Node *n, uint64_t hash) {
  return n ? digest_tree(n->right, digest_tree(n->left, hash) * 31 + n->key * n->value + n->red)
           : hash;
}

static void release(Node *n) {
  if (n)
    release(n->left), release(n->right), free(n);
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 300), rounds = input(argc, argv, 1, 12);
  uint64_t seed = 71, hash = 0;
  for (int64_t round = 0; round < rounds; round++) {
    Node *tree = NULL;
    for (int64_t i = 0; i < n; i++) {
      tree = insert(tree, random_below(&seed, 2 * n));
      tree->red = 0;
    }
    hash = digest_tree(tree, hash);
    release(tree);
  }
  print_int((int64_t)hash);
  return 0;
}
