/* Three sine waves on complementary PWM, in step with the rotor. Angles are electrical: a turn is 65536. */
#ifndef MODULATOR_H
#define MODULATOR_H

#include "board.h"

/* Bus cycles: 2 us. */
#define DEAD_TIME 16
/* Leaves room for the correction at both ends of the duty range. */
#define LARGEST_SWING (FULL_DUTY - DEAD_TIME - 4)

/* Whether the dead time is corrected. */
extern volatile bool correction;

void modulator_start(void);

/* `voltage` is the duty from trough to crest, negative for backward torque. `rpm` is the electrical speed. */
void modulator_set(int16_t voltage, int16_t rpm);

void on_reload(void) __interrupt(VECTOR_PWM);

#endif
