#include "tachometer.h"

/* Times are 16 bits of microseconds, and so wrap after 65 ms. */
#define LONGEST_SECTOR_MS 60
#define FASTEST_RPM 30000

uint8_t pole_pairs = 8;
int16_t speed = 0;
uint8_t still_ms = LONGEST_SECTOR_MS;
volatile __data int8_t position;
volatile __data union word position_time;

/* The speed at which a sector takes 1 us. */
static uint32_t rpm_us = 0;
static int8_t last_position = 0;
static uint16_t last_time = 0;
static bool was_forward = true;

/* Much faster than the library's 32-bit division, because the quotient has only 16 bits. */
static uint16_t divide(uint32_t dividend, uint16_t divisor) {
  __data uint16_t remainder = dividend >> 16;
  __data uint16_t quotient = dividend;
  __data uint8_t bits = 16;
  if (remainder >= divisor) return 0xffff;
  do {
    bool carry = remainder & 0x8000;
    remainder <<= 1;
    if (quotient & 0x8000) remainder |= 1;
    quotient <<= 1;
    if (carry || remainder >= divisor) {
      remainder -= divisor;
      quotient |= 1;
    }
  } while (--bits);
  return quotient;
}

static int16_t rpm_of(uint8_t sectors, uint16_t microseconds) {
  uint32_t dividend = 0;
  uint16_t rpm;
  while (sectors--) dividend += rpm_us;
  rpm = divide(dividend, microseconds);
  return rpm < FASTEST_RPM ? rpm : FASTEST_RPM;
}

void tachometer_start(void) {
  rpm_us = 60000000 / 6 / pole_pairs;
}

/* With no boundary for so long, the rotor can be no faster than one sector in that time. */
static void slow_down(void) {
  int16_t fastest;
  if (still_ms < 255) still_ms++;
  fastest = still_ms < LONGEST_SECTOR_MS ? rpm_of(1, still_ms * 1000u) : 0;
  if (speed > fastest) speed = fastest;
  if (speed < -fastest) speed = -fastest;
}

void tachometer_update(void) {
  int8_t sectors;
  uint16_t time;
  bool forward;

  DISABLE_INTERRUPTS();
  sectors = position;
  time = position_time.value;
  ENABLE_INTERRUPTS();
  sectors -= last_position;
  if (sectors == 0) {
    slow_down();
    return;
  }

  forward = sectors > 0;
  if (forward != was_forward || still_ms >= LONGEST_SECTOR_MS) speed = 0;
  else if (forward) speed = rpm_of(sectors, time - last_time);
  else speed = -rpm_of(-sectors, time - last_time);
  last_position += sectors;
  last_time = time;
  was_forward = forward;
  still_ms = 0;
}
