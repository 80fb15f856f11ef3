#include "detection.h"

/* In turns of pause(): 300 us. That gives about 5 A in 0.56 mH and 1.2 ohm at 12 V, too briefly to move the rotor much. */
#define PULSE 180
/* In 10-bit codes of 24 mA. Rounding alone can give a contrast of 4. */
#define LEAST_CONTRAST 10
#define MOST_STANDING_CURRENT 2

#define ALL_OFF PWMOUT_OUTCTL
#define ALL_LOW (PWMOUT_OUTCTL | PWMOUT_OUT2 | PWMOUT_OUT4 | PWMOUT_OUT6)

/* The steps of six_step.h. Step 0 pulls the rotor to 150 degrees, and each further one 60 more. */
static const uint8_t GATES[6] = {
  PWMOUT_OUT1 | PWMOUT_OUT4, PWMOUT_OUT1 | PWMOUT_OUT6, PWMOUT_OUT3 | PWMOUT_OUT6,
  PWMOUT_OUT3 | PWMOUT_OUT2, PWMOUT_OUT5 | PWMOUT_OUT2, PWMOUT_OUT5 | PWMOUT_OUT4,
};
static const uint8_t OPPOSITE[6] = {3, 4, 5, 0, 1, 2};

int16_t rotor_angle = 0;
int16_t contrast = 0;

/* For each step: its current less that of the opposite step. */
static int16_t excess[6];

/* Counts cycles, since polling a timer would make the pulses unequal by as much as saturation does. */
static void pause(void) {
  volatile __data uint8_t turns = PULSE;
  while (--turns) {
  }
}

static int16_t sample(uint8_t channel) {
  __data union word result;
  ADSCR = channel;
  while (!(ADSCR & ADSCR_COCO)) {
  }
  result.bytes.high = ADRH;
  result.bytes.low = ADRL;
  return result.value >> 6;
}

static void take_over(void) {
  TBSC0 &= ~TBSC0_CH0IE;
  PWMOUT = ALL_OFF;
  pause(); /* lets the handler's last conversion end */
  (void)ADRL;
}

static void hand_back(void) {
  PWMOUT = 0;
  TBSC0 |= TBSC0_CH0IE;
}

/* Gives the current at the pulse's end, and waits until the diodes have returned it to the link. */
static int16_t pulse(uint8_t step, uint8_t channel) {
  int16_t zero = sample(channel);
  int16_t reached;
  PWMOUT = ALL_OFF | GATES[step];
  pause();
  reached = sample(channel);
  PWMOUT = ALL_OFF;
  pause();
  return reached - zero;
}

static bool is_small(int16_t current) {
  return current <= MOST_STANDING_CURRENT && current >= -MOST_STANDING_CURRENT;
}

bool rotor_stands(void) {
  int16_t a, b;
  take_over();
  a = sample(CHANNEL_CURRENT_A);
  b = sample(CHANNEL_CURRENT_A + 1);
  PWMOUT = ALL_LOW;
  pause();
  pause();
  pause();
  a -= sample(CHANNEL_CURRENT_A);
  b -= sample(CHANNEL_CURRENT_A + 1);
  PWMOUT = ALL_OFF;
  pause();
  hand_back();
  return is_small(a) && is_small(b);
}

/* Each pulse is followed by its opposite, which stops the rotor again. That slight motion favours the second
 * of the two, so another round takes them in the other order. */
static void measure(void) {
  uint8_t step;
  for (step = 0; step < 6; step += 2) {
    /* One sensor reads both directions, so that its gain does not matter. */
    uint8_t channel = CHANNEL_CURRENT_A + (step >> 1);
    uint8_t opposite = OPPOSITE[step];
    int16_t sum = pulse(step, channel);
    sum += pulse(opposite, channel);
    sum += pulse(opposite, channel);
    sum += pulse(step, channel);
    excess[step] = sum;
    excess[opposite] = -sum;
  }
}

bool find_rotor(void) {
  uint8_t step, best = 0;
  int16_t lean;
  take_over();
  measure();
  hand_back();

  for (step = 1; step < 6; step++) {
    if (excess[step] > excess[best]) best = step;
  }
  contrast = excess[best];
  if (contrast < LEAST_CONTRAST) return false;
  /* The excess follows the cosine of the angle from north. A line through the neighbours is within 1.2 degrees. */
  lean = excess[best == 5 ? 0 : best + 1] - excess[best == 0 ? 5 : best - 1];
  rotor_angle = (150 + 60 * best + 30 * lean / contrast) % 360;
  return true;
}
