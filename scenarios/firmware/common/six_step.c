#include "six_step.h"

enum phase { A, B, C, NO_PHASE };

static const uint8_t HIGH_PHASE[7] = {A, A, B, B, C, C, NO_PHASE};
static const uint8_t LOW_PHASE[7] = {B, C, C, A, A, B, NO_PHASE};

/* Duties fit the low bytes of the value registers. Each phase has four bytes of them. */
#define HIGH_SWITCH(phase) (&PVAL1L)[(uint8_t)(4 * (phase))]
#define LOW_SWITCH(phase) (&PVAL2L)[(uint8_t)(4 * (phase))]

volatile __data uint8_t demand;
volatile __data uint8_t duty;
volatile __data bool braking;
volatile uint8_t current_limit = 5 * CODES_PER_AMPERE;
volatile __data uint8_t current;
uint8_t current_channel = CHANNEL_CURRENT_A;

static __data uint8_t high;
static __data uint8_t low;
/* Periods for which all gates must still stay off. */
static __data uint8_t pause;
/* The integral of the current limiter, as a duty. */
static __data uint8_t allowance;

static void write_duties(void) {
  if (pause) return;
  HIGH_SWITCH(high) = duty;
  if (braking) LOW_SWITCH(low) = duty;
  else LOW_SWITCH(low) = FULL_DUTY;
}

void six_step_select(uint8_t step) {
  __data uint8_t next_high = HIGH_PHASE[step];
  __data uint8_t next_low = LOW_PHASE[step];

  /* Independent outputs have no dead time, so a leg must rest on its way from one switch to the other. */
  if (next_high == low || next_low == high || next_high == NO_PHASE) {
    pause = 3;
    allowance = 0;
  }
  if (next_high == NO_PHASE) current_channel = CHANNEL_CURRENT_A;
  else if (next_high == high) current_channel = CHANNEL_CURRENT_A + next_high;
  else current_channel = CHANNEL_CURRENT_A + next_low;
  high = next_high;
  low = next_low;

  PCTL1 &= ~PCTL1_LDOK; /* or a reload could take half of the new values */
  PVAL1L = 0;
  PVAL2L = 0;
  PVAL3L = 0;
  PVAL4L = 0;
  PVAL5L = 0;
  PVAL6L = 0;
  write_duties();
  PCTL1 |= PCTL1_LDOK;
}

/* These two are a PI controller of the current, in eight bits for speed. It acts only below the demand.
 * Its gains are low enough for a winding of 0.3 mH at 24 V. */
static void raise_duty(uint8_t margin) {
  __data uint8_t room = demand - allowance;
  if (margin < 128 && (uint8_t)(2 * margin) < room) duty = allowance + 2 * margin;
  else duty = demand;
  margin >>= 2;
  margin++;
  if (margin < room) allowance += margin;
  else allowance = demand;
}

static void lower_duty(uint8_t excess) {
  if (excess < 128 && (uint8_t)(2 * excess) < allowance) duty = allowance - 2 * excess;
  else duty = 0;
  excess >>= 2;
  excess++;
  if (excess < allowance) allowance -= excess;
  else allowance = 0;
}

void six_step_regulate(uint8_t code) {
  if (code >= CODE_AT_NO_CURRENT) current = code - CODE_AT_NO_CURRENT;
  else current = CODE_AT_NO_CURRENT - code;
  if (pause) {
    if (high != NO_PHASE) pause--;
    if (pause) return;
  }

  if (allowance > demand) allowance = demand;
  if (current > current_limit) lower_duty(current - current_limit);
  else if (allowance < demand) raise_duty(current_limit - current);
  else duty = allowance;
  write_duties();
  PCTL1 |= PCTL1_LDOK;
}
