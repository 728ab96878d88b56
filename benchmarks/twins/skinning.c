// The twin of skinning.mvs. Vectors and matrices are flat structs.
#include "twin.h"

typedef struct {
  double e[4];
} Vec;
typedef struct {
  Vec row[4];
} Mat;
typedef struct {
  int64_t parent;
  Vec offset;
  double speed;
} Bone;
typedef struct {
  Vec position;
  int64_t first, second;
  double weight;
} Vertex;

static double uniform(uint64_t *seed) { return (double)random_below(seed, 1000) / 1000.0; }

static Vec point(uint64_t *seed) {
  double x = uniform(seed), y = uniform(seed), z = uniform(seed);
  return (Vec){{x, y, z, 1.0}};
}

static inline double dot(Vec u, Vec v) {
  return u.e[0] * v.e[0] + u.e[1] * v.e[1] + u.e[2] * v.e[2] + u.e[3] * v.e[3];
}

static inline Vec apply(const Mat *m, Vec v) {
  return (Vec){{dot(m->row[0], v), dot(m->row[1], v), dot(m->row[2], v), dot(m->row[3], v)}};
}

static Mat product(const Mat *a, const Mat *b) {
  Mat m;
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++)
      m.row[i].e[j] =
          dot((Vec){{b->row[0].e[j], b->row[1].e[j], b->row[2].e[j], b->row[3].e[j]}}, a->row[i]);
  return m;
}

static inline Mat blend(const Mat *a, const Mat *b, double t) {
  Mat m;
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 4; j++)
      m.row[i].e[j] = a->row[i].e[j] * (1.0 - t) + b->row[i].e[j] * t;
  return m;
}

static Mat joint(const Bone *bone, double time) {
  double t = bone->speed * time, c = (1.0 - t * t) / (1.0 + t * t), s = 2.0 * t / (1.0 + t * t);
  const double *o = bone->offset.e;
  return (Mat){{{{c, -s, 0.0, o[0]}},
                {{c * s, c * c, -s, o[1]}},
                {{s * s, s * c, c, o[2]}},
                {{0.0, 0.0, 0.0, 1.0}}}};
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t vertices = input(argc, argv, 0, 10000), frames = input(argc, argv, 1, 25),
          bone_count = 200;
  uint64_t seed = 11;
  Bone *bones = allocate(bone_count, sizeof *bones);
  for (int64_t i = 0; i < bone_count; i++) {
    bones[i].parent = i ? random_below(&seed, i) : 0;
    bones[i].offset = point(&seed);
    bones[i].speed = uniform(&seed);
  }
  Vertex *mesh = allocate(vertices, sizeof *mesh);
  for (int64_t i = 0; i < vertices; i++) {
    mesh[i].position = point(&seed);
    mesh[i].first = random_below(&seed, bone_count);
    mesh[i].second = random_below(&seed, bone_count);
    mesh[i].weight = uniform(&seed);
  }
  Mat *world = allocate(bone_count, sizeof *world);
  Vec *points = allocate(vertices, sizeof *points);
  double total = 0.0;
  for (int64_t frame = 0; frame < frames; frame++) {
    for (int64_t i = 0; i < bone_count; i++) {
      Mat local = joint(&bones[i], (double)frame / (double)frames);
      world[i] = i ? product(&world[bones[i].parent], &local) : local;
    }
    for (int64_t i = 0; i < vertices; i++) {
      Mat m = blend(&world[mesh[i].first], &world[mesh[i].second], mesh[i].weight);
      points[i] = apply(&m, mesh[i].position);
    }
    Vec direction = point(&seed);
    double most = 0.0;
    for (int64_t i = 0; i < vertices; i++) {
      double d = dot(points[i], direction);
      if (d > most)
        most = d;
    }
    total += most;
  }
  print_int((int64_t)(total * 1e9));
  free(bones);
  free(mesh);
  free(world);
  free(points);
  return 0;
}
