/* Speed from the times at which the rotor passes from one 60 degree sector to the next. */
#ifndef TACHOMETER_H
#define TACHOMETER_H

#include "board.h"

extern uint8_t pole_pairs;
/* Shaft speed in rpm, positive forward. */
extern int16_t speed;
/* Milliseconds since the last sector boundary, up to 255. */
extern uint8_t still_ms;

/* For a handler to update at each boundary: sectors passed, forward less backward, and the time in us. */
extern volatile __data int8_t position;
extern volatile __data union word position_time;

void tachometer_start(void);
/* Call once a millisecond. */
void tachometer_update(void);

#endif
