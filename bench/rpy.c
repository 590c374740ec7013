// Times the direct sum of the Rotne-Prager-Yamakawa tensor over spheres of any radii, on one thread. It has only the form
// for spheres that do not overlap, so it does less than ours.
// Usage: rpy SIDE, for SIDE³ spheres. For each count read from standard input, prints the seconds that so many sums take.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef double *restrict Column;

// The inner loop runs over the targets, which lets the compiler vectorise it without reordering a sum.
__attribute__((noinline)) static void sum(int count, Column x, Column y, Column z, Column a, Column fx, Column fy,
                                          Column fz, Column ux, Column uy, Column uz) {
  for (int i = 0; i < count; i++) ux[i] = uy[i] = uz[i] = 0;
  for (int j = 0; j < count; j++) {
    const double own = 4 / (3 * a[j]);
    ux[j] += own * fx[j], uy[j] += own * fy[j], uz[j] += own * fz[j];
    // Those before the source, and then those after it.
    for (int side = 0; side < 2; side++) {
      for (int i = side ? j + 1 : 0, end = side ? count : j; i < end; i++) {
        const double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
        const double w = 1 / sqrt(dx * dx + dy * dy + dz * dz);
        const double squares = (a[i] * a[i] + a[j] * a[j]) * w * w;
        const double isotropic = w + w * squares * (1.0 / 3);
        const double outward = (1 - squares) * w * w * w * (dx * fx[j] + dy * fy[j] + dz * fz[j]);
        ux[i] += isotropic * fx[j] + outward * dx;
        uy[i] += isotropic * fy[j] + outward * dy;
        uz[i] += isotropic * fz[j] + outward * dz;
      }
    }
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  const int side = argc == 2 ? atoi(argv[1]) : 0, count = side * side * side;
  if (side < 1) return 2;
  double *c[10];
  for (int k = 0; k < 10; k++) c[k] = calloc(count, sizeof(double));
  for (int i = 0; i < count; i++) {
    c[0][i] = 3 * (i % side), c[1][i] = 3 * (i / side % side), c[2][i] = 3 * (i / side / side), c[3][i] = 1;
    for (int k = 4; k < 7; k++) c[k][i] = sin(i + k);
  }
  for (long runs; scanf("%ld", &runs) == 1;) {
    const double start = now();
    for (long run = 0; run < runs; run++) {
      sum(count, c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9]);
      // Reading entries that the compiler cannot foresee keeps the sums from being dropped.
      volatile double kept = c[7 + rand() % 3][rand() % count];
      (void)kept;
    }
    printf("%.9f\n", now() - start);
    fflush(stdout);
  }
  return 0;
}
