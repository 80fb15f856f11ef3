/* A sinusoidal speed drive for a motor with Hall sensors, with the chip's dead-time correction.
 * It does not measure current: it ramps the speed, and leaves the rest to the over-current trip. */
#include "hall.h"
#include "modulator.h"
#include "protection.h"
#include "speed_loop.h"
#include "tachometer.h"

#define RPM_PER_MS 10
#define STALL_MS 250

volatile int16_t setpoint = 1000;
volatile uint16_t kp = 6;
volatile uint16_t ki = 10;

/* The setpoint, with its slope limited. */
static int16_t target = 0;
static int16_t voltage = 0;

static void enable_gates(bool enabled) {
  DISABLE_INTERRUPTS();
  if (enabled) PCTL1 &= ~PCTL1_DISY;
  else PCTL1 |= PCTL1_DISY;
  ENABLE_INTERRUPTS();
}

static void control_speed(void) {
  int16_t wanted = setpoint;
  bool limited = voltage >= LARGEST_SWING || voltage <= -LARGEST_SWING;
  bool running;
  tachometer_update();
  if (limited && still_ms >= STALL_MS) protection_stop(STALL);
  if (wanted == 0 && fault_code != NO_FAULT) protection_clear();

  if (wanted > target + RPM_PER_MS) target += RPM_PER_MS;
  else if (wanted < target - RPM_PER_MS) target -= RPM_PER_MS;
  else target = wanted;
  running = (target != 0 || wanted != 0) && fault_code == NO_FAULT;
  if (running) voltage = speed_loop(target, speed, limited);
  else {
    target = voltage = 0;
    speed_loop_reset(0);
  }
  modulator_set(voltage, speed * pole_pairs);
  enable_gates(running && sector != NO_SECTOR);
}

void main(void) {
  board_start(0);
  tachometer_start();
  hall_start();
  modulator_start();
  protection_start();
  ENABLE_INTERRUPTS();
  for (;;) {
    if (!millisecond_passed()) continue;
    control_speed();
    SERVICE_COP();
  }
}
