/* The DC link of the mains-drive board: its voltage, the precharge relay and the brake chopper. */
#ifndef LINK_H
#define LINK_H

#include "board.h"

/* The top eight bits of a conversion: 500 V is full scale. */
#define LINK_CODE(volts) ((uint8_t)((volts) * 256L / 500))

/* The last sample, as such a code. */
extern volatile __data uint8_t link;

void link_start(void);

/* Call in each PWM period. Samples the link, and switches the brake resistor. */
void link_regulate(void);

/* Call once a millisecond. Works the relay, and is true while the link may be loaded. */
bool link_ready(void);

#endif
