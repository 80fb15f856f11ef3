#include "commutation.h"
#include "six_step.h"
#include "tachometer.h"

/* The floating terminal shows its back-EMF around half the link voltage only while the high switch is on.
 * The PWM cannot start the ADC, so timer B keeps step with it and interrupts this many bus cycles before
 * the middle of each pulse: the time to enter the handler, and for the ADC to sample. */
#define SAMPLE_LEAD 90

/* From a sample to the handler that reads it, and on average from a step being due to its effect. */
#define SAMPLE_AGE_US 56
#define STEP_DELAY_US 100
#define LONGEST_STEP_US 10000

/* In 10-bit codes of 49 mV. Less than this may be noise. */
#define SMALLEST_EMF 5

enum stage { HOLDING, FORCING, SEEKING, WAITING };

static const uint8_t FLOATING_PHASE[6] = {2, 1, 0, 2, 1, 0};

volatile __data uint8_t crossings;
volatile __data uint8_t doubt;

static volatile __data enum stage stage;
static __data uint8_t step;
static volatile __data uint16_t forced_rate;
static __data uint16_t forced_progress;

/* ADC channels: the conversion under way, the one to start next, and the floating terminal's. */
static __data uint8_t converting;
static __data uint8_t next_channel;
static __data uint8_t terminal_channel;
static __data union word result;
/* Left justified, as results are. */
static __data union word half_link;
/* The top byte of a distance from there that is too large for a back-EMF. */
static __data uint8_t near_rail;
/* How far the last sample was from the crossing. 0 until a sample has been clearly before it. */
static __data uint8_t distance_before;

/* Microseconds. */
static __data union word now;
static __data uint16_t deadline;
static __data uint16_t step_time;

static void next_step(void) {
  if (++step == 6) step = 0;
  six_step_select(step);
  terminal_channel = CHANNEL_TERMINAL_A + FLOATING_PHASE[step];
  distance_before = 0;
}

static void seek_next_crossing(void) {
  next_step();
  stage = SEEKING;
  deadline = now.value + 2 * step_time;
  /* The next sample falls on the commutation itself, where the terminal tells nothing. */
  if (step == 0) next_channel = CHANNEL_VBUS;
  else next_channel = current_channel;
}

/* Places the crossing between the last two samples, to an eighth of a period. */
static void on_crossing(uint8_t distance_after) {
  __data uint16_t time = now.value - SAMPLE_AGE_US - 4;
  __data uint8_t share = distance_before + distance_after;
  __data uint8_t part = 32;
  do {
    distance_after <<= 1;
    if (distance_after >= share) {
      distance_after -= share;
      time -= part;
    }
    part >>= 1;
  } while (part != 4);

  if (crossings) step_time = time - position_time.value;
  if (step_time > LONGEST_STEP_US) step_time = LONGEST_STEP_US;
  position_time.value = time;
  position++;
  if (crossings != 255) crossings++;
  if (doubt) doubt--;
  deadline = time + (step_time >> 1) - STEP_DELAY_US;
  stage = WAITING;
}

static void on_miss(uint8_t weight) {
  position_time.value = now.value;
  position++;
  crossings = 0;
  if (doubt < 128) doubt += weight;
  seek_next_crossing();
}

static void examine_terminal(void) {
  __data uint8_t distance = 63;
  __data uint8_t passed = step & 1; /* the back-EMF rises on odd steps, and falls on even ones */
  result.value -= half_link.value;
  if (result.bytes.high & 0x80) {
    result.value = -result.value;
    passed ^= 1;
  }
  /* At a rail the terminal shows only the winding's last current, dying away through a diode. */
  if (result.bytes.high >= near_rail) return;
  if (result.bytes.high < 16) distance = (uint8_t)(result.bytes.high << 2) | (result.bytes.low >> 6);

  if (distance_before) {
    if (passed) on_crossing(distance);
    else distance_before = distance | 1;
  } else if (distance >= SMALLEST_EMF) {
    if (passed) on_miss(1); /* the rotor is ahead */
    else distance_before = distance;
  }
}

static void note_link_voltage(void) {
  half_link.value = result.value >> 1;
  near_rail = half_link.bytes.high - (half_link.bytes.high >> 3);
}

void on_sample_point(void) __interrupt(VECTOR_TIMB_CH0) {
  __data uint8_t finished;
  result.bytes.high = ADRH;
  result.bytes.low = ADRL;
  ADSCR = next_channel;
  now.bytes.high = TACNTH;
  now.bytes.low = TACNTL;
  TBSC0 &= ~TBSC0_CH0F;
  finished = converting;
  converting = next_channel;
  next_channel = terminal_channel;

  if (finished == CHANNEL_VBUS) note_link_voltage();
  else if (finished < CHANNEL_TERMINAL_A) six_step_regulate(result.bytes.high);
  else if (stage == SEEKING && finished == terminal_channel) examine_terminal();

  if (stage != SEEKING) next_channel = current_channel;
  if (stage == FORCING) {
    forced_progress += forced_rate;
    if (forced_progress < forced_rate) {
      next_step();
      next_channel = CHANNEL_VBUS;
    }
  } else if (stage != HOLDING && (int16_t)(now.value - deadline) >= 0) {
    if (stage == WAITING) seek_next_crossing();
    else on_miss(4);
  }
  periods++;
}

void commutation_start(void) {
  TBSC = TBSC_TRST;
  WRITE_PAIR(TBMOD, 2 * FULL_DUTY - 1);
  WRITE_PAIR(TBCH0, 2 * FULL_DUTY - SAMPLE_LEAD);
  TBSC0 = TBSC0_CH0IE | TBSC0_MS0A; /* compare, without a pin */
  converting = next_channel = current_channel;
}

void commutation_hold(uint8_t held) {
  DISABLE_INTERRUPTS();
  stage = HOLDING;
  step = held;
  forced_progress = 0;
  six_step_select(held);
  ENABLE_INTERRUPTS();
}

void commutation_force(uint16_t rate) {
  DISABLE_INTERRUPTS();
  forced_rate = rate;
  stage = FORCING;
  ENABLE_INTERRUPTS();
}

void commutation_follow(uint16_t expected) {
  DISABLE_INTERRUPTS();
  crossings = 0;
  doubt = 0;
  step_time = expected;
  deadline = now.value;
  stage = WAITING;
  ENABLE_INTERRUPTS();
}

void commutation_sample_link(void) {
  next_channel = CHANNEL_VBUS;
}
