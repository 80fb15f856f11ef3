/* An open-loop drive for an induction motor on 230 V mains: the voltage follows the frequency, which follows a ramp.
 * It does not measure current, and leaves that to the over-current trip. */
#include "link.h"
#include "modulator.h"
#include "protection.h"

/* The motor's nameplate: V RMS between terminals, and Hz. */
#define RATED_VOLTAGE 230
#define RATED_HZ 50
/* A volt RMS as a crest, in link codes times duty: sqrt 2 x 256 / 500 x FULL_DUTY. */
#define PER_VOLT 181u
#define HIGHEST_HZ 100
#define HOLD_MS 100

/* Hz, negative for backward. 0 stops the motor, and clears a fault. */
volatile int8_t setpoint = 40;
/* In 10 Hz/s. */
volatile uint8_t acceleration = 8;
volatile uint8_t deceleration = 20;
/* V RMS at 0 Hz. It makes up for the stator's resistance and the dead time, and fades toward the rated frequency. */
volatile uint8_t boost = 15;

/* In 0.01 Hz. */
int16_t frequency = 0;
/* The gates switch until this has run out. After a stop it leaves time for a direct current to halt the shaft. */
static uint8_t hold_ms = 0;
/* In 1 / PER_VOLT of a volt. */
static uint16_t voltage = 0;
static bool voltage_is_due = false;

/* Keeps to 16 bits, since SDCC's 32-bit division alone takes about a millisecond. */
static uint16_t voltage_for(uint16_t size) {
  uint16_t least = boost * PER_VOLT;
  uint16_t per_hertz = (RATED_VOLTAGE * PER_VOLT - least) / RATED_HZ;
  uint8_t hertz = size / 100;
  if (hertz >= RATED_HZ) return RATED_VOLTAGE * PER_VOLT;
  return least + per_hertz * hertz + (per_hertz >> 2) * (size - 100 * hertz) / 25;
}

static void ramp_toward(int8_t hertz) {
  int16_t wanted = 100 * (hertz > HIGHEST_HZ ? HIGHEST_HZ : hertz < -HIGHEST_HZ ? -HIGHEST_HZ : hertz);
  int16_t gap = wanted - frequency;
  int16_t most = (frequency > 0 && gap < 0) || (frequency < 0 && gap > 0) ? deceleration : acceleration;
  frequency += gap > most ? most : gap < -most ? -most : gap;
  if (frequency != 0 || wanted != 0) hold_ms = HOLD_MS;
  else if (hold_ms) hold_ms--;
}

static void modulate(void) {
  uint16_t needed;
  /* Both together would take longer than a millisecond, and slow the ramp. */
  voltage_is_due = !voltage_is_due;
  if (voltage_is_due) voltage = voltage_for(frequency < 0 ? -frequency : frequency);
  else modulator_set_frequency(frequency);
  /* Dividing by the link keeps its ripple, and its rise in a stop, away from the motor. */
  needed = voltage / link;
  if (needed > LARGEST_SWING) needed = LARGEST_SWING;
  swing = needed;
}

static void control(void) {
  int8_t wanted = setpoint;
  bool ready = link_ready();
  /* The motor may still turn when the mains return, and a ramp from 0 Hz would brake it hard. */
  if (!ready && hold_ms) protection_stop(UNDER_VOLTAGE);
  if (ready && fault_code == NO_FAULT) ramp_toward(wanted);
  else frequency = hold_ms = 0;
  if (hold_ms) modulate();
  else voltage = 0;

  DISABLE_INTERRUPTS();
  if (hold_ms) PCTL1 &= ~PCTL1_DISY;
  else PCTL1 |= PCTL1_DISY;
  ENABLE_INTERRUPTS();
  if (wanted == 0 && !hold_ms && fault_code != NO_FAULT) protection_clear();
}

void main(void) {
  link_start();
  board_start(0);
  modulator_start();
  protection_start();
  ENABLE_INTERRUPTS();
  for (;;) {
    if (!millisecond_passed()) continue;
    control();
    SERVICE_COP();
  }
}
