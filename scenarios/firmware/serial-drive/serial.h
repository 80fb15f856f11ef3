/* Lines of text over the SCI, at 9600 baud with 8 data bits and no parity. Nothing here waits. */
#ifndef SERIAL_H
#define SERIAL_H

#include "board.h"

void serial_start(void);

/* Call from the main loop. Returns a whole line without its ending, or 0. */
const char *serial_poll(void);

/* What does not fit into the queue is dropped. */
void serial_print(const char *text);
void serial_print_number(int16_t number);

void on_receive(void) __interrupt(VECTOR_SCI_RECEIVE);

#endif
