// The twin of nbody.mvs. The five bodies live on the stack.
#include "twin.h"

enum { BODIES = 5 };

typedef struct {
  double x, y, z;
} Vector;

typedef struct {
  Vector position, velocity;
  double mass;
} Body;

// Velocities are per day, and masses in Suns.
static const Body observed[BODIES] = {
    {{0, 0, 0}, {0, 0, 0}, 1},
    {{4.84143144246472082945e+00, -1.16032004402742839362e+00, -1.03622044471123109494e-01},
     {1.66007664274403694959e-03, 7.69901118419740425025e-03, -6.90460016972063023554e-05},
     9.54791938424326609124e-04},
    {{8.34336671824457987790e+00, 4.12479856412430479374e+00, -4.03523417114321381099e-01},
     {-2.76742510726862411081e-03, 4.99852801234917238946e-03, 2.30417297573763929463e-05},
     2.85885980666130812119e-04},
    {{1.28943695621391310164e+01, -1.51111514016986312525e+01, -2.23307578892655734254e-01},
     {2.96460137564761618037e-03, 2.37847173959480950187e-03, -2.96589568540237556131e-05},
     4.36624404335156298062e-05},
    {{1.53796971148509165498e+01, -2.59193146099879641146e+01, 1.79258772950371181757e-01},
     {2.68067772490389322511e-03, 1.62824170038242295431e-03, -9.51592254519715870971e-05},
     5.15138902046611451304e-05},
};

static Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vector times(Vector a, double k) { return (Vector){a.x * k, a.y * k, a.z * k}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

// Ruling out a negative square spares C the path that sets errno, which MVSL does not have.
static double root(double square) {
  if (square < 0)
    __builtin_unreachable();
  return sqrt(square);
}

static void advance(Body *bodies, double dt) {
  for (int i = 0; i < BODIES; i++)
    for (int j = i + 1; j < BODIES; j++) {
      Body *a = &bodies[i], *b = &bodies[j];
      Vector gap = minus(a->position, b->position);
      double squared = dot(gap, gap);
      double pull = dt / (squared * root(squared));
      a->velocity = minus(a->velocity, times(gap, b->mass * pull));
      b->velocity = plus(b->velocity, times(gap, a->mass * pull));
    }
  for (int i = 0; i < BODIES; i++)
    bodies[i].position = plus(bodies[i].position, times(bodies[i].velocity, dt));
}

static double energy(const Body *bodies) {
  double total = 0;
  for (int i = 0; i < BODIES; i++) {
    const Body *a = &bodies[i];
    total += 0.5 * a->mass * dot(a->velocity, a->velocity);
    for (int j = i + 1; j < BODIES; j++) {
      Vector gap = minus(a->position, bodies[j].position);
      total -= a->mass * bodies[j].mass / root(dot(gap, gap));
    }
  }
  return total;
}

int mvsl_peer_main(int argc, char **argv) {
  const double pi = 3.141592653589793;
  Body bodies[BODIES];
  Vector momentum = {0, 0, 0};
  for (int i = 0; i < BODIES; i++) {
    bodies[i] = (Body){observed[i].position, times(observed[i].velocity, 365.24),
                       observed[i].mass * (4 * pi * pi)};
    momentum = plus(momentum, times(bodies[i].velocity, bodies[i].mass));
  }
  bodies[0].velocity = times(momentum, -1 / bodies[0].mass);

  for (int64_t steps = input(argc, argv, 0, 500000); steps > 0; steps--)
    advance(bodies, 0.01);
  printf("%f\n", energy(bodies));
  return 0;
}
