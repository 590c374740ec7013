// Times FFTW's real forward transform of a cube, with a measured plan, on one thread.
// Usage: fftw EDGE. For each count read from standard input, prints the seconds that so many transforms take.
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  const int edge = argc == 2 ? atoi(argv[1]) : 0;
  if (edge < 1) return 2;
  const size_t rows = (size_t)edge * edge;
  double *signal = fftw_alloc_real(rows * edge);
  fftw_complex *spectrum = fftw_alloc_complex(rows * (edge / 2 + 1));
  if (!signal || !spectrum) return 1;
  fftw_plan plan = fftw_plan_dft_r2c_3d(edge, edge, edge, signal, spectrum, FFTW_MEASURE);
  for (size_t i = 0; i < rows * edge; i++) signal[i] = (double)rand() / RAND_MAX - 0.5;
  for (long count; scanf("%ld", &count) == 1;) {
    const double start = now();
    for (long run = 0; run < count; run++) fftw_execute(plan);
    printf("%.9f\n", now() - start);
    fflush(stdout);
  }
  return 0;
}
