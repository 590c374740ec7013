// Times std::normal_distribution on std::mt19937, filling an array of doubles on one thread.
// Usage: normals LENGTH. For each count read from standard input, prints the seconds that so many fills take.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

int main(int argc, char **argv) {
  const long length = argc == 2 ? std::atol(argv[1]) : 0;
  if (length < 1) return 2;
  std::vector<double> values(length);
  std::mt19937 engine(1);
  std::normal_distribution<double> normal;
  for (long count; std::scanf("%ld", &count) == 1;) {
    const auto start = std::chrono::steady_clock::now();
    for (long run = 0; run < count; run++) {
      for (double &value : values) value = normal(engine);
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    // Reading an entry that the compiler cannot foresee keeps the fills from being dropped.
    volatile double kept = values[engine() % length];
    (void)kept;
    std::printf("%.9f\n", elapsed.count());
    std::fflush(stdout);
  }
  return 0;
}
