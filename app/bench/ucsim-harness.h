/* Shared by the programs that run both here and in ucsim. Each leaves its results at $0100, then stops. */
#include <stdint.h>

volatile __data __at(0x001F) uint8_t CONFIG;
volatile __xdata __at(0x7FFF) uint8_t SIMULATOR;
volatile __xdata __at(0x0100) uint32_t results[16];

void compute(void);

/* Folds a value into one of the results, so that any wrong bit shows. */
static void mix(uint8_t slot, uint32_t value) {
  uint32_t old = results[slot];
  results[slot] = ((old << 5) | (old >> 27)) + value + 1;
}

static uint32_t seed = 1;

static uint32_t next(void) {
  seed ^= seed << 13;
  seed ^= seed >> 17;
  seed ^= seed << 5;
  return seed;
}

void main(void) {
  CONFIG = 0x0D; /* COP off */
  for (uint8_t slot = 0; slot < 16; slot++) results[slot] = 0;
  compute();
  SIMULATOR = 's'; /* ucsim's command to stop */
  for (;;) {}
}
