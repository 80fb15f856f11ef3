/* The CPU benchmark's work: fills a buffer, sorts it by insertion and takes its CRC, over and over. */
#include "ucsim-harness.h"

#define SIZE 128

static uint8_t buffer[SIZE];

static void sort(void) {
  for (uint8_t sorted = 1; sorted < SIZE; sorted++) {
    uint8_t value = buffer[sorted];
    uint8_t place = sorted;
    for (; place > 0 && buffer[place - 1] > value; place--) buffer[place] = buffer[place - 1];
    buffer[place] = value;
  }
}

static uint16_t crc16(void) {
  uint16_t crc = 0xFFFF;
  for (uint8_t n = 0; n < SIZE; n++) {
    crc ^= (uint16_t)buffer[n] << 8;
    for (uint8_t bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  }
  return crc;
}

void compute(void) {
  for (uint16_t round = 0; round < 150; round++) {
    for (uint8_t n = 0; n < SIZE; n++) buffer[n] = next();
    sort();
    mix(0, crc16());
  }
}
