#include "hall.h"
#include "tachometer.h"

#define CAPTURE_BOTH_EDGES (TASC0_CH0IE | TASC0_ELS0B | TASC0_ELS0A)

static const uint8_t SECTOR_OF_CODE[8] = {NO_SECTOR, 1, 3, 2, 5, 0, 4, NO_SECTOR};
/* NO_SECTOR has no neighbour. */
static const uint8_t NEXT_SECTOR[7] = {1, 2, 3, 4, 5, 0, 0xff};

volatile __data uint8_t sector;
volatile uint8_t hall_errors = 0;

void hall_start(void) {
  TASC0 = CAPTURE_BOTH_EDGES;
  TASC1 = CAPTURE_BOTH_EDGES;
  TASC2 = CAPTURE_BOTH_EDGES;
  sector = SECTOR_OF_CODE[HALL_CODE()];
  on_new_sector();
}

static void on_edge(void) {
  __data uint8_t before = sector;
  __data uint8_t now = SECTOR_OF_CODE[HALL_CODE()];
  if (now == before) return;
  if (now == NEXT_SECTOR[before]) position++;
  else if (before == NEXT_SECTOR[now]) position--;
  else hall_errors++;
  sector = now;
  on_new_sector();
}

void on_hall_a(void) __interrupt(VECTOR_TIMA_CH0) {
  TASC0 &= ~TASC0_CH0F;
  position_time.bytes.high = TACH0H;
  position_time.bytes.low = TACH0L;
  on_edge();
}

void on_hall_b(void) __interrupt(VECTOR_TIMA_CH1) {
  TASC1 &= ~TASC1_CH1F;
  position_time.bytes.high = TACH1H;
  position_time.bytes.low = TACH1L;
  on_edge();
}

void on_hall_c(void) __interrupt(VECTOR_TIMA_CH2) {
  TASC2 &= ~TASC2_CH2F;
  position_time.bytes.high = TACH2H;
  position_time.bytes.low = TACH2L;
  on_edge();
}
