/* Six-step commutation with a current limit, on six independent PWM outputs.
 *
 * One phase is driven high and one low. The third floats, which the chip's complementary mode cannot do.
 * Steps 0 to 5 are A+B-, A+C-, B+C-, B+A-, C+A- and C+B-. Call these functions with interrupts masked.
 */
#ifndef SIX_STEP_H
#define SIX_STEP_H

#include "board.h"

#define GATES_OFF 6

/* The duty that is asked for, and the one that the current limit allows. */
extern volatile __data uint8_t demand;
extern volatile __data uint8_t duty;
/* Chops the low switch as well as the high one. Only so can the current be held against the back-EMF. */
extern volatile __data bool braking;

/* Magnitudes, in about 0.1 A. */
extern volatile uint8_t current_limit;
extern volatile __data uint8_t current;
/* The ADC channel of a phase that carries the whole current, even during a commutation. */
extern uint8_t current_channel;

/* Acts from the next PWM period on. */
void six_step_select(uint8_t step);

/* Call in each PWM period, with the top eight bits of a conversion of `current_channel`. */
void six_step_regulate(uint8_t code);

#endif
