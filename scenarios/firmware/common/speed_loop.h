/* A PI controller from speed error to duty, run at a fixed rate. */
#ifndef SPEED_LOOP_H
#define SPEED_LOOP_H

#include "board.h"

/* rpm, positive forward. 0 lets the motor coast, and clears a fault. */
extern volatile int16_t setpoint;
/* Duty per rpm of error, in 1/256. */
extern volatile uint16_t kp;
/* Duty per rpm of error and call, in 1/4096. */
extern volatile uint16_t ki;

/* Makes the loop go on from this duty. */
void speed_loop_reset(int16_t duty);

/* From -FULL_DUTY to FULL_DUTY. `limited` says that the last duty could not be given in full. */
int16_t speed_loop(int16_t target, int16_t measured, bool limited);

#endif
