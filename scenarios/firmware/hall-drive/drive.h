/* A six-step speed drive for a motor with Hall sensors. */
#ifndef DRIVE_H
#define DRIVE_H

#include "hall.h"
#include "protection.h"
#include "speed_loop.h"
#include "tachometer.h"

void drive_start(void);
/* Call from the main loop, at least once a millisecond. */
void drive_poll(void);

void on_pwm_period(void) __interrupt(VECTOR_PWM);

#endif
