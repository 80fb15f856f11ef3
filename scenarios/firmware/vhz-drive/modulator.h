/* Three waves of a given size and frequency, on complementary PWM at 4 kHz. */
#ifndef MODULATOR_H
#define MODULATOR_H

#include "board.h"

/* Bus cycles: 2 us. */
#define DEAD_TIME 16
/* Keeps each pulse longer than the dead time. */
#define LARGEST_SWING (FULL_DUTY - 6)

/* The gates stay off until the main loop clears DISY. */
void modulator_start(void);

/* In 0.01 Hz, negative for backward. */
void modulator_set_frequency(int16_t frequency);

/* The crest between two terminals, as a duty: FULL_DUTY would be the whole link. */
extern volatile __data uint8_t swing;

void on_reload(void) __interrupt(VECTOR_PWM);

#endif
