#include "modulator.h"
#include "hall.h"

#define DEGREES(angle) ((int16_t)((angle) * 65536L / 360))
/* New values are loaded in every second PWM period, 8000 times a second. */
#define PERIODS_PER_RELOAD 2
/* Of a turn, in table entries. */
#define THIRD 85

/* 127.5 (1 + sin). */
static const uint8_t SINE[256] = {
  128, 131, 134, 137, 140, 143, 146, 149, 152, 155, 158, 162, 165, 167, 170, 173,
  176, 179, 182, 185, 188, 190, 193, 196, 198, 201, 203, 206, 208, 211, 213, 215,
  218, 220, 222, 224, 226, 228, 230, 232, 234, 235, 237, 238, 240, 241, 243, 244,
  245, 246, 248, 249, 250, 250, 251, 252, 253, 253, 254, 254, 254, 255, 255, 255,
  255, 255, 255, 255, 254, 254, 254, 253, 253, 252, 251, 250, 250, 249, 248, 246,
  245, 244, 243, 241, 240, 238, 237, 235, 234, 232, 230, 228, 226, 224, 222, 220,
  218, 215, 213, 211, 208, 206, 203, 201, 198, 196, 193, 190, 188, 185, 182, 179,
  176, 173, 170, 167, 165, 162, 158, 155, 152, 149, 146, 143, 140, 137, 134, 131,
  128, 124, 121, 118, 115, 112, 109, 106, 103, 100,  97,  93,  90,  88,  85,  82,
   79,  76,  73,  70,  67,  65,  62,  59,  57,  54,  52,  49,  47,  44,  42,  40,
   37,  35,  33,  31,  29,  27,  25,  23,  21,  20,  18,  17,  15,  14,  12,  11,
   10,   9,   7,   6,   5,   5,   4,   3,   2,   2,   1,   1,   1,   0,   0,   0,
    0,   0,   0,   0,   1,   1,   1,   2,   2,   3,   4,   5,   5,   6,   7,   9,
   10,  11,  12,  14,  15,  17,  18,  20,  21,  23,  25,  27,  29,  31,  33,  35,
   37,  40,  42,  44,  47,  49,  52,  54,  57,  59,  62,  65,  67,  70,  73,  76,
   79,  82,  85,  88,  90,  93,  97, 100, 103, 106, 109, 112, 115, 118, 121, 124,
};

/* The middle of each sector, in 1/256 of a turn. */
static const uint8_t SECTOR_MIDDLE[7] = {43, 85, 128, 171, 213, 0, 0};

volatile bool correction = true;

static __data uint8_t swing;
/* Half a turn for backward torque. */
static __data uint8_t shift;
/* The angle from the middle of the sector, and its change from one reload to the next. */
static __data int16_t offset;
static __data int16_t advance;

/* The Halls give the angle at each edge. Between edges it is carried on at the measured speed. */
void on_new_sector(void) {
  if (advance > 0) offset = -DEGREES(30);
  else offset = DEGREES(30);
}

#define DUTY_AT(angle) (trough + (uint8_t)((uint16_t)(SINE[angle] * swing) >> 8))

/* In the dead time the current picks a diode. Flowing out of the leg it shortens the pulse, and flowing in it
 * lengthens it. The chip reads the sign on IS1 to IS3, and takes a pair's odd value or its even one. */
void on_reload(void) __interrupt(VECTOR_PWM) {
  __data uint8_t angle, trough, duty;
  __data uint8_t lost = correction ? DEAD_TIME / 2 : 0;
  PCTL1 &= ~PCTL1_PWMF;

  if (advance == 0) offset = 0;
  else if (advance > 0 ? offset < DEGREES(30) : offset > -DEGREES(30)) offset += advance;
  /* These values act from the next reload on, and the rotor will have moved by then. */
  angle = SECTOR_MIDDLE[sector] + shift + (uint8_t)((uint16_t)(offset + advance) >> 8);
  trough = (uint8_t)(FULL_DUTY - swing) >> 1;

  duty = DUTY_AT(angle);
  PVAL1L = duty + lost;
  PVAL2L = duty - lost;
  angle -= THIRD;
  duty = DUTY_AT(angle);
  PVAL3L = duty + lost;
  PVAL4L = duty - lost;
  angle -= THIRD;
  duty = DUTY_AT(angle);
  PVAL5L = duty + lost;
  PVAL6L = duty - lost;
  PCTL1 |= PCTL1_LDOK;
  periods += PERIODS_PER_RELOAD;
}

void modulator_start(void) {
  PCTL2 = PCTL2_LDFQ0;
  /* The signs are sampled in the dead time. The gates stay off until the main loop clears DISY. */
  board_start_pwm(DEAD_TIME, PCTL1_PWMINT | PCTL1_ISENS1 | PCTL1_DISY);
}

void modulator_set(int16_t voltage, int16_t rpm) {
  uint16_t size = voltage < 0 ? -voltage : voltage;
  /* 65536 / (60 x 8000) = 0.1365, and 1/8 + 1/128 + 1/256 = 0.1367. */
  int16_t step = (rpm >> 3) + (rpm >> 7) + (rpm >> 8);
  if (size > LARGEST_SWING) size = LARGEST_SWING;
  DISABLE_INTERRUPTS();
  swing = size;
  shift = voltage < 0 ? 128 : 0;
  advance = step;
  ENABLE_INTERRUPTS();
}
