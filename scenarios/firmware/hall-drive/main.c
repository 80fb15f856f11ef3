#include "drive.h"

/* Turns of the main loop. The faster it counts, the more time the drive leaves for other work. */
volatile uint16_t idle_count = 0;

void main(void) {
  drive_start();
  for (;;) {
    drive_poll();
    idle_count++;
  }
}
