/* A six-step speed drive without sensors, forward only: align, ramp blindly, then follow the back-EMF. */
#include "commutation.h"
#include "protection.h"
#include "six_step.h"
#include "speed_loop.h"
#include "tachometer.h"

#define FIRST_ALIGNMENT_MS 60
#define ALIGNMENT_MS 160

/* The ramp ends at 2.5 ms a step: 500 rpm with 8 pole pairs. */
#define RAMP_MS 100
#define RAMP_RATE_PER_MS 16
#define RAMP_END_STEP_US 2500

#define CROSSINGS_TO_LOCK 6
#define MOST_DOUBT 16
/* Below, the back-EMF is too small. Above, with 8 pole pairs, a step has fewer than eight samples. */
#define SLOWEST_RPM 500
#define FASTEST_RPM 2500
/* Each step is timed by the one before, so the speed must not change much within one. */
#define RPM_PER_UPDATE 40
/* The pulse must be long enough to sample in. */
#define SMALLEST_DUTY 20

enum state { STOPPED, ALIGNING, RAMPING, LOCKING, RUNNING };

volatile int16_t setpoint = 2000;
volatile uint16_t kp = 24;
volatile uint16_t ki = 48;
/* Sets the current while the rotor is aligned: about 3 A at 12 V and 1.2 ohm. */
volatile uint8_t start_duty = 85;

enum state state = STOPPED;
static uint8_t state_ms = 0;
/* The setpoint, with its slope limited. */
static int16_t target = 0;

static void enter(enum state next) {
  state = next;
  state_ms = 0;
}

/* A rotor that stands just opposite the first position gets no torque. The second one moves it. */
static void align(void) {
  demand = start_duty;
  if (state_ms == 1) commutation_hold(0);
  if (state_ms == FIRST_ALIGNMENT_MS) commutation_hold(1);
  if (state_ms == ALIGNMENT_MS) enter(RAMPING);
}

static void ramp(void) {
  demand = start_duty + (state_ms >> 2); /* makes up for the back-EMF */
  if (state_ms == 1) commutation_hold(2);
  commutation_force(state_ms * RAMP_RATE_PER_MS);
  if (state_ms < RAMP_MS) return;
  commutation_follow(RAMP_END_STEP_US);
  enter(LOCKING);
}

static void lock(void) {
  if (crossings < CROSSINGS_TO_LOCK) return;
  target = speed;
  speed_loop_reset(duty);
  enter(RUNNING);
}

static void run(int16_t wanted) {
  int16_t output;
  if (wanted < SLOWEST_RPM) wanted = SLOWEST_RPM;
  if (wanted > FASTEST_RPM) wanted = FASTEST_RPM;
  if (wanted > target + RPM_PER_UPDATE) target += RPM_PER_UPDATE;
  else if (wanted < target - RPM_PER_UPDATE) target -= RPM_PER_UPDATE;
  else target = wanted;
  output = speed_loop(target, speed, duty < demand);
  demand = output > SMALLEST_DUTY ? output : SMALLEST_DUTY;
}

static void control(void) {
  int16_t wanted = setpoint;
  tachometer_update();
  state_ms++;
  if (state >= LOCKING && doubt >= MOST_DOUBT) protection_stop(STALL);

  if (wanted <= 0 || fault_code != NO_FAULT) {
    demand = 0;
    commutation_hold(GATES_OFF);
    enter(STOPPED);
    if (wanted == 0 && fault_code != NO_FAULT) protection_clear();
  } else if (state == STOPPED) enter(ALIGNING);
  else if (state == ALIGNING) align();
  else if (state == RAMPING) ramp();
  else if (state == LOCKING) lock();
  else if (state_ms & 1) run(wanted); /* the handler leaves too little time for every millisecond */
}

void main(void) {
  board_start(CONFIG_INDEP);
  tachometer_start();
  six_step_select(GATES_OFF);
  board_start_pwm(0, 0);
  commutation_start();
  protection_start();
  ENABLE_INTERRUPTS();
  for (;;) {
    if (!millisecond_passed()) continue;
    control();
    SERVICE_COP();
  }
}
