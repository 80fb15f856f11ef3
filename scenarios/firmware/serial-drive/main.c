/* The Hall drive, commanded over the serial port. It waits for a command before it starts.
 *
 *   speed 1500    sets the speed in rpm; negative is backward, and 0 coasts and clears a fault
 *   status        answers "speed 1498 fault 0"
 */
#include <string.h>
#include "../hall-drive/drive.h"
#include "serial.h"

static bool set_speed(const char *text) {
  bool negative = *text == '-';
  uint8_t digits = 0;
  int16_t rpm = 0;
  if (negative) text++;
  for (; *text >= '0' && *text <= '9' && digits < 4; digits++) rpm = 10 * rpm + (*text++ - '0');
  if (digits == 0 || *text) return false;
  setpoint = negative ? -rpm : rpm;
  return true;
}

static void obey(const char *line) {
  if (strcmp(line, "status") == 0) {
    serial_print("speed ");
    serial_print_number(speed);
    serial_print(" fault ");
    serial_print_number(fault_code);
  } else if (strncmp(line, "speed ", 6) == 0 && set_speed(line + 6)) serial_print("ok");
  else serial_print("error: try \"speed 1500\" or \"status\"");
  serial_print("\r\n");
}

void main(void) {
  setpoint = 0;
  drive_start();
  serial_start();
  serial_print("ready\r\n");
  for (;;) {
    const char *line = serial_poll();
    if (line) obey(line);
    drive_poll();
  }
}
