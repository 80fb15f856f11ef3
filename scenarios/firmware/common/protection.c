#include "protection.h"

volatile enum fault_code fault_code = NO_FAULT;
volatile uint8_t trips = 0;

/* Runs with interrupts masked. */
static void hold_gates_off(enum fault_code cause) {
  PCTL1 |= PCTL1_DISX;
  if (fault_code == NO_FAULT) fault_code = cause;
}

void on_over_voltage(void) __interrupt(VECTOR_FAULT1) {
  hold_gates_off(OVER_VOLTAGE);
  trips++;
  FTACK = FTACK_FTACK1;
}

void on_over_current(void) __interrupt(VECTOR_FAULT2) {
  hold_gates_off(OVER_CURRENT);
  trips++;
  FTACK = FTACK_FTACK2;
}

/* A pin that was high from the start, or stays high, gives no edge for its handler. */
static void check_pins(void) {
  if (FSR & FSR_FPIN1) hold_gates_off(OVER_VOLTAGE);
  if (FSR & FSR_FPIN2) hold_gates_off(OVER_CURRENT);
}

void protection_start(void) {
  FCR = FCR_FINT1 | FCR_FINT2; /* manual mode: the gates stay off until the fault is acknowledged */
  check_pins();
}

void protection_stop(enum fault_code cause) {
  DISABLE_INTERRUPTS();
  hold_gates_off(cause);
  ENABLE_INTERRUPTS();
}

void protection_clear(void) {
  DISABLE_INTERRUPTS();
  fault_code = NO_FAULT;
  check_pins();
  if (fault_code == NO_FAULT) PCTL1 &= ~PCTL1_DISX;
  ENABLE_INTERRUPTS();
}
