/* A six-step speed drive without sensors that need not align its rotor: it finds the angle with pulses, pushes
 * forward from there, and follows the back-EMF from the next step on. */
#include "../sensorless/commutation.h"
#include "detection.h"
#include "protection.h"
#include "six_step.h"
#include "speed_loop.h"
#include "tachometer.h"

/* The first step is blind, and lasts until the rotor is near its end and fast enough to show a back-EMF. */
#define SHORTEST_PUSH_MS 3
#define DEGREES_PER_MS 12
#define FIRST_STEP_US 3000

#define CROSSINGS_TO_LOCK 6
#define MOST_DOUBT 16
/* The range and the slope that the commutation can follow, and the shortest pulse that it can sample in. */
#define SLOWEST_RPM 500
#define FASTEST_RPM 2500
#define RPM_PER_UPDATE 40
#define SMALLEST_DUTY 20

enum state { STOPPED, DETECTING, PUSHING, LOCKING, RUNNING };

volatile int16_t setpoint = 2000;
volatile uint16_t kp = 24;
volatile uint16_t ki = 48;
/* Sets the current for the start: about 3 A at 12 V and 1.2 ohm. */
volatile uint8_t start_duty = 85;

enum state state = STOPPED;
static uint8_t ticks = 0;
static uint8_t push_ms = 0;
/* The setpoint, with its slope limited. */
static int16_t target = 0;

static void detect(void) {
  uint16_t angle;
  if (!rotor_stands()) return;
  if (!find_rotor()) {
    protection_stop(NO_POSITION);
    return;
  }
  angle = (rotor_angle + 330u) % 360; /* step 0 gives the most torque from 30 to 90 degrees */
  push_ms = SHORTEST_PUSH_MS + (59 - angle % 60) / DEGREES_PER_MS;
  demand = start_duty;
  commutation_hold(angle / 60);
  commutation_sample_link();
  ticks = 0;
  state = PUSHING;
}

static void push(void) {
  if (ticks < push_ms) return;
  commutation_follow(FIRST_STEP_US);
  state = LOCKING;
}

static void lock(void) {
  if (crossings < CROSSINGS_TO_LOCK) return;
  target = speed;
  speed_loop_reset(duty);
  state = RUNNING;
}

static void run(int16_t wanted) {
  int16_t gap = (wanted < SLOWEST_RPM ? SLOWEST_RPM : wanted > FASTEST_RPM ? FASTEST_RPM : wanted) - target;
  int16_t output;
  target += gap > RPM_PER_UPDATE ? RPM_PER_UPDATE : gap < -RPM_PER_UPDATE ? -RPM_PER_UPDATE : gap;
  output = speed_loop(target, speed, duty < demand);
  demand = output > SMALLEST_DUTY ? output : SMALLEST_DUTY;
}

static void control(void) {
  int16_t wanted = setpoint;
  tachometer_update();
  ticks++;
  if (state >= LOCKING && doubt >= MOST_DOUBT) protection_stop(STALL);

  if (wanted <= 0 || fault_code != NO_FAULT) {
    demand = 0;
    commutation_hold(GATES_OFF);
    state = STOPPED;
    if (wanted == 0 && fault_code != NO_FAULT) protection_clear();
  } else if (state == STOPPED) state = DETECTING;
  else if (state == DETECTING) detect();
  else if (state == PUSHING) push();
  else if (state == LOCKING) lock();
  else if (ticks & 1) run(wanted); /* the handler leaves too little time for every millisecond */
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
