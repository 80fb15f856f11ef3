#include "modulator.h"
#include "link.h"

/* The PWM's clock is the bus divided by this, so a period is as long as this many at 16 kHz. */
#define PRESCALER 4
/* A turn is 2^32: at 0.01 Hz, this much passes in 250 us. */
#define ADVANCE_PER_CENTIHERTZ 10737L
/* Of a turn of 65536. */
#define THIRD 21845

/* 127.5 (1 + (sin x + sin 3x / 6) 2 / sqrt 3). The third harmonic cancels between the terminals, and flattens
 * the crests so that the same link gives 15 % more voltage. */
static const uint8_t WAVE[256] = {
  128, 133, 138, 144, 149, 154, 160, 165, 170, 175, 180, 185, 189, 194, 198, 202,
  207, 210, 214, 218, 221, 225, 228, 231, 233, 236, 238, 241, 243, 244, 246, 248,
  249, 250, 251, 252, 253, 254, 254, 254, 255, 255, 255, 255, 255, 255, 255, 254,
  254, 254, 254, 253, 253, 252, 252, 252, 251, 251, 251, 251, 251, 250, 250, 250,
  250, 250, 250, 250, 251, 251, 251, 251, 251, 252, 252, 252, 253, 253, 254, 254,
  254, 254, 255, 255, 255, 255, 255, 255, 255, 254, 254, 254, 253, 252, 251, 250,
  249, 248, 246, 244, 243, 241, 238, 236, 233, 231, 228, 225, 221, 218, 214, 210,
  207, 202, 198, 194, 189, 185, 180, 175, 170, 165, 160, 154, 149, 144, 138, 133,
  128, 122, 117, 111, 106, 101,  95,  90,  85,  80,  75,  70,  66,  61,  57,  53,
   48,  45,  41,  37,  34,  30,  27,  24,  22,  19,  17,  14,  12,  11,   9,   7,
    6,   5,   4,   3,   2,   1,   1,   1,   0,   0,   0,   0,   0,   0,   0,   1,
    1,   1,   1,   2,   2,   3,   3,   3,   4,   4,   4,   4,   4,   5,   5,   5,
    5,   5,   5,   5,   4,   4,   4,   4,   4,   3,   3,   3,   2,   2,   1,   1,
    1,   1,   0,   0,   0,   0,   0,   0,   0,   1,   1,   1,   2,   3,   4,   5,
    6,   7,   9,  11,  12,  14,  17,  19,  22,  24,  27,  30,  34,  37,  41,  45,
   48,  53,  57,  61,  66,  70,  75,  80,  85,  90,  95, 101, 106, 111, 117, 122,
};

volatile __data uint8_t swing;

static __data union {
  uint32_t value;
  uint16_t top;
} phase;
static __data int32_t advance;

#define DUTY_AT(angle) (trough + (uint8_t)((uint16_t)(WAVE[(angle).bytes.high] * size) >> 8))

void on_reload(void) __interrupt(VECTOR_PWM) {
  __data union word angle;
  __data uint8_t size = swing;
  __data uint8_t trough = (uint8_t)(FULL_DUTY - size) >> 1;
  PCTL1 &= ~PCTL1_PWMF;

  phase.value += advance;
  angle.value = phase.top;
  PVAL1L = DUTY_AT(angle);
  angle.value -= THIRD;
  PVAL3L = DUTY_AT(angle);
  angle.value -= THIRD;
  PVAL5L = DUTY_AT(angle);
  PCTL1 |= PCTL1_LDOK;

  link_regulate();
  periods += PRESCALER;
}

void modulator_start(void) {
  PCTL2 = PCTL2_PRSC1;
  board_start_pwm(DEAD_TIME, PCTL1_PWMINT | PCTL1_DISY);
}

void modulator_set_frequency(int16_t frequency) {
  int32_t next = frequency * ADVANCE_PER_CENTIHERTZ;
  DISABLE_INTERRUPTS();
  advance = next;
  ENABLE_INTERRUPTS();
}
