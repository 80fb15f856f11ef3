/* Rotor position from the Hall sensors. Sector 0 lies from 30 to 90 electrical degrees. */
#ifndef HALL_H
#define HALL_H

#include "board.h"

/* All three sensors high, or all low. */
#define NO_SECTOR 6

extern volatile __data uint8_t sector;
/* Edges that gave no sector, or skipped one. */
extern volatile uint8_t hall_errors;

void hall_start(void);

/* The drive provides this. It is called from the handlers, after each change of `sector`. */
void on_new_sector(void);

void on_hall_a(void) __interrupt(VECTOR_TIMA_CH0);
void on_hall_b(void) __interrupt(VECTOR_TIMA_CH1);
void on_hall_c(void) __interrupt(VECTOR_TIMA_CH2);

#endif
