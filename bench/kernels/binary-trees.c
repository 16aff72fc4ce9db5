#include "twin.h"
typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *grow(int depth) {
  Tree *tree = malloc(sizeof *tree);
  tree->left = depth ? grow(depth - 1) : NULL;
  tree->right = depth ? grow(depth - 1) : NULL;
  return tree;
}

static int count(const Tree *tree) { return tree ? 1 + count(tree->left) + count(tree->right) : 0; }

/* In the reverse order of allocation, which keeps newlib's list of free blocks short. */
static void fell(Tree *tree) {
  if (tree->right) fell(tree->right);
  if (tree->left) fell(tree->left);
  free(tree);
}

uint32_t work(void) {
  enum { DEEPEST = 8 };
  Tree *lasting = grow(DEEPEST);
  uint32_t total = 0;
  for (int depth = 4; depth <= DEEPEST; depth += 2) {
    int rounds = 1 << (DEEPEST - depth + 4);
    for (int round = 0; round < rounds; round++) {
      Tree *tree = grow(depth);
      total += count(tree);
      fell(tree);
    }
  }
  return total + count(lasting);
}
