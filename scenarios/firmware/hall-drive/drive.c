#include "drive.h"
#include "six_step.h"

/* A rotor that passes no Hall edge for this long, with all the current that it may have, has stalled. */
#define STALL_MS 250

volatile int16_t setpoint = 2000;
volatile uint16_t kp = 40;
volatile uint16_t ki = 40;

enum torque { NO_TORQUE, FORWARD, BACKWARD };

/* By sector. Backward torque swaps the two driven phases. */
static const uint8_t BACKWARD_STEP[7] = {3, 4, 5, 0, 1, 2, GATES_OFF};

static volatile __data enum torque torque;
static uint8_t straining_ms = 0;

void on_new_sector(void) {
  if (torque == FORWARD) six_step_select(sector); /* NO_SECTOR is GATES_OFF */
  else if (torque == BACKWARD) six_step_select(BACKWARD_STEP[sector]);
  else six_step_select(GATES_OFF);
}

void on_pwm_period(void) __interrupt(VECTOR_PWM) {
  __data uint8_t code = ADRH;
  (void)ADRL; /* reading ADRH locks the result until ADRL is read */
  ADSCR = current_channel;
  PCTL1 &= ~PCTL1_PWMF;
  six_step_regulate(code);
  periods++;
}

static void apply(enum torque direction, uint8_t amount) {
  bool against_motion = direction == FORWARD ? speed < 0 : speed > 0;
  DISABLE_INTERRUPTS();
  demand = amount;
  braking = against_motion;
  if (direction != torque) {
    torque = direction;
    duty = 0;
    on_new_sector();
  }
  ENABLE_INTERRUPTS();
}

static void control_speed(void) {
  int16_t target = setpoint;
  bool limited = duty < demand;
  int16_t output;

  tachometer_update();
  straining_ms = still_ms > 0 && (limited || demand == FULL_DUTY) ? straining_ms + 1 : 0;
  if (straining_ms == STALL_MS) protection_stop(STALL);

  if (target == 0 || fault_code != NO_FAULT) {
    apply(NO_TORQUE, 0);
    speed_loop_reset(0);
    if (target == 0 && fault_code != NO_FAULT) protection_clear();
    return;
  }
  output = speed_loop(target, speed, limited);
  if (output >= 0) apply(FORWARD, output);
  else apply(BACKWARD, -output);
}

void drive_start(void) {
  board_start(CONFIG_INDEP);
  tachometer_start();
  hall_start();
  board_start_pwm(0, PCTL1_PWMINT);
  protection_start();
  ENABLE_INTERRUPTS();
}

void drive_poll(void) {
  if (!millisecond_passed()) return;
  control_speed();
  /* Only here, so that the COP also resets the chip if the PWM interrupts stop. */
  SERVICE_COP();
}
