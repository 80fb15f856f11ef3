/* Steps the bridge forward: at a given rate, or 30 degrees after each zero crossing of the back-EMF. */
#ifndef COMMUTATION_H
#define COMMUTATION_H

#include "board.h"

/* Zero crossings in a row that were seen as they happened, up to 255. */
extern volatile __data uint8_t crossings;
/* Rises when a crossing is missed, and falls when one is seen. */
extern volatile __data uint8_t doubt;

/* Call right after the PWM has started. */
void commutation_start(void);

/* These are for the main loop. This one stays on a step, which may be GATES_OFF. */
void commutation_hold(uint8_t step);
/* Steps blindly: `rate` is the share of a step that passes in a PWM period, in 1/65536. */
void commutation_force(uint16_t rate);
/* Follows the back-EMF. `expected` is the length of a step to begin with, in us. */
void commutation_follow(uint16_t expected);
/* Crossings are judged against half the link's voltage. Forced steps sample it; a start without them calls this. */
void commutation_sample_link(void);

void on_sample_point(void) __interrupt(VECTOR_TIMB_CH0);

#endif
