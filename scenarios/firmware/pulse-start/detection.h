/* Finds a standing rotor's angle with voltage pulses. A current that adds to the magnet's flux drives the iron
 * further into saturation, and so rises faster than one that opposes it.
 *
 * Call these from the main loop with the bridge at GATES_OFF. They hold up the commutation's handler while they run.
 */
#ifndef DETECTION_H
#define DETECTION_H

#include "board.h"

/* Electrical degrees, from 0 to 359. At 0, phase A's back-EMF crosses zero upward. */
extern int16_t rotor_angle;
/* By how much the pulses toward north outdid those toward south, in 10-bit codes summed over two rounds. */
extern int16_t contrast;

/* Shorts the windings for 1 ms, which also brakes. True if that drove next to no current. */
bool rotor_stands(void);

/* Takes 8 ms, and sets both variables. False if the contrast is too small to trust. */
bool find_rotor(void);

#endif
