/* Times TA-Lib's C functions without the Node binding.
   Usage: talib-direct ROWS PERIOD < closes, as raw doubles. Prints a name and the median ns a row on each line. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include "ta_libc.h"

#define RUNS 9

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e9 + time.tv_nsec;
}

#define MEASURE(name, call)                          \
  do {                                               \
    double times[RUNS];                              \
    for (int run = 0; run < RUNS; run++) {           \
      double start = now();                          \
      if ((call) != TA_SUCCESS) return 1;            \
      times[run] = now() - start;                    \
    }                                                \
    qsort(times, RUNS, sizeof(double), ascending);   \
    printf("%s %f\n", name, times[RUNS / 2] / rows); \
  } while (0)

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int rows = atoi(argv[1]), period = atoi(argv[2]), first, count;
  double *close = malloc(rows * sizeof(double)), *out = malloc(rows * sizeof(double));
  if (fread(close, sizeof(double), rows, stdin) != (size_t)rows || TA_Initialize() != TA_SUCCESS) return 1;

  MEASURE("ema", TA_EMA(0, rows - 1, close, period, &first, &count, out));
  MEASURE("mean", TA_SMA(0, rows - 1, close, period, &first, &count, out));
  MEASURE("std", TA_STDDEV(0, rows - 1, close, period, 1, &first, &count, out));
  MEASURE("max", TA_MAX(0, rows - 1, close, period, &first, &count, out));
  return 0;
}
