/* Times TA-Lib's C functions without the Node binding.
   Usage: talib-direct ROWS PERIOD < closes, highs, lows and volumes, as raw doubles.
   Prints a name and two medians in ns a row on each line: writing to arrays that were written before, and to new
   ones, whose pages the system hands over at the first write. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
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

static double *out, *out2, *out3;

/* Only the pages that a function writes to cost anything. */
static int renew_outputs(int rows) {
  size_t bytes = 3 * (size_t)rows * sizeof(double);
  if (out) munmap(out, bytes);
  out = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  out2 = out + rows;
  out3 = out2 + rows;
  return out != MAP_FAILED;
}

#define MEASURE(name, call)                                                  \
  do {                                                                       \
    double times[2][RUNS];                                                   \
    for (int run = 0; run < RUNS; run++) {                                   \
      if (!renew_outputs(rows)) return 1;                                    \
      for (int pass = 0; pass < 2; pass++) {                                 \
        double start = now();                                                \
        if ((call) != TA_SUCCESS) return 1;                                  \
        times[pass][run] = (now() - start) / rows;                           \
      }                                                                      \
    }                                                                        \
    qsort(times[0], RUNS, sizeof(double), ascending);                        \
    qsort(times[1], RUNS, sizeof(double), ascending);                        \
    printf("%s %f %f\n", name, times[1][RUNS / 2], times[0][RUNS / 2]);      \
  } while (0)

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int rows = atoi(argv[1]), period = atoi(argv[2]), first, count;
  double *close = malloc(4 * rows * sizeof(double));
  double *high = close + rows, *low = high + rows, *volume = low + rows;
  if (fread(close, sizeof(double), 4 * rows, stdin) != (size_t)(4 * rows) || TA_Initialize() != TA_SUCCESS) return 1;

  MEASURE("ema", TA_EMA(0, rows - 1, close, period, &first, &count, out));
  MEASURE("mean", TA_SMA(0, rows - 1, close, period, &first, &count, out));
  MEASURE("std", TA_STDDEV(0, rows - 1, close, period, 1, &first, &count, out));
  MEASURE("max", TA_MAX(0, rows - 1, close, period, &first, &count, out));
  MEASURE("sma", TA_SMA(0, rows - 1, close, period, &first, &count, out));
  MEASURE("rsi", TA_RSI(0, rows - 1, close, period, &first, &count, out));
  MEASURE("atr", TA_ATR(0, rows - 1, high, low, close, period, &first, &count, out));
  MEASURE("macd", TA_MACD(0, rows - 1, close, 12, 26, 9, &first, &count, out, out2, out3));
  MEASURE("bollinger", TA_BBANDS(0, rows - 1, close, period, 2, 2, TA_MAType_SMA, &first, &count, out, out2, out3));
  MEASURE("stochastic", TA_STOCH(0, rows - 1, high, low, close, period, 3, TA_MAType_SMA, 3, TA_MAType_SMA, &first,
                                 &count, out, out2));
  MEASURE("adx", TA_ADX(0, rows - 1, high, low, close, period, &first, &count, out));
  MEASURE("cci", TA_CCI(0, rows - 1, high, low, close, period, &first, &count, out));
  MEASURE("obv", TA_OBV(0, rows - 1, close, volume, &first, &count, out));
  return 0;
}
