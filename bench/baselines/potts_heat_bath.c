/* Native scalar baseline: systematic heat-bath sweeps of a Potts model on a square torus,
 * log p = J * (the number of edges whose ends agree). Weights come from a table, with no exp in the loop.
 * cc -O3 potts_heat_bath.c -lm -o potts_heat_bath && ./potts_heat_bath SIDE Q J SWEEPS */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t counter = 1;

static double uniform(void) { /* SplitMix64 */
  uint64_t z = counter += 0x9e3779b97f4a7c15u;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
  z = (z ^ z >> 27) * 0x94d049bb133111ebu;
  return (double)(int64_t)((z ^ z >> 31) >> 11) * 0x1p-53;
}

int main(int argc, char **argv) {
  int side = argc == 5 ? atoi(argv[1]) : 0, q = argc == 5 ? atoi(argv[2]) : 0;
  if (side < 3 || q < 1 || q > 127) return fputs("usage: SIDE Q J SWEEPS\n", stderr), 2;
  double coupling = atof(argv[3]), weight[5], cumulative[127];
  long sweeps = atol(argv[4]);
  for (int alike = 0; alike <= 4; alike++) weight[alike] = exp(coupling * alike);

  int n = side * side, (*neighbour)[4] = malloc(n * sizeof *neighbour), alike[127] = {0};
  unsigned char *value = malloc(n);
  for (int i = 0; i < n; i++) {
    int row = i - i % side;
    neighbour[i][0] = row + (i + 1) % side, neighbour[i][1] = row + (i + side - 1) % side;
    neighbour[i][2] = (i + side) % n, neighbour[i][3] = (i + n - side) % n;
    value[i] = (unsigned char)(q * uniform());
  }

  clock_t began = clock();
  for (long sweep = 0; sweep < sweeps; sweep++)
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < 4; k++) alike[value[neighbour[i][k]]]++;
      double total = 0;
      for (int v = 0; v < q; v++) cumulative[v] = total += weight[alike[v]];
      for (int k = 0; k < 4; k++) alike[value[neighbour[i][k]]] = 0;
      double point = uniform() * total;
      int drawn = 0;
      for (int v = 0; v < q - 1; v++) drawn += cumulative[v] <= point;
      value[i] = (unsigned char)drawn;
    }
  double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
  long agreeing = 0;
  for (int i = 0; i < n; i++)
    agreeing += (value[i] == value[neighbour[i][0]]) + (value[i] == value[neighbour[i][2]]);
  printf("{\"nsPerSiteUpdate\": %.3f, \"logProb\": %.1f}\n", 1e9 * seconds / n / sweeps,
         coupling * agreeing);
}
