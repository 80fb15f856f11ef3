/* The chip turns the gates off by itself when a fault pin rises. This keeps them off, and says why. */
#ifndef PROTECTION_H
#define PROTECTION_H

#include "board.h"

enum fault_code { NO_FAULT, OVER_VOLTAGE, OVER_CURRENT, STALL, UNDER_VOLTAGE, NO_POSITION };

/* The first cause, until it is cleared. */
extern volatile enum fault_code fault_code;
/* Entries to the two fault handlers. */
extern volatile uint8_t trips;

void protection_start(void);

/* For the main loop. */
void protection_stop(enum fault_code cause);
void protection_clear(void);

/* SDCC fills in a vector only if the file with main() sees the handler's declaration. */
void on_over_voltage(void) __interrupt(VECTOR_FAULT1);
void on_over_current(void) __interrupt(VECTOR_FAULT2);

#endif
