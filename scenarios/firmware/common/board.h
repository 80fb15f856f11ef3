/* The default board: 4 MHz crystal, 8 MHz bus, 16 kHz centre-aligned PWM. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <mr32.h>

/* A PWM period is twice this many bus cycles, and a duty of this much is 100 %. */
#define FULL_DUTY 250
#define PERIODS_PER_MS 16

/* ADC channels. The three phases follow each other. */
#define CHANNEL_VBUS 1
#define CHANNEL_CURRENT_A 3
#define CHANNEL_TERMINAL_A 7

/* The current senses give 2.5 V + 0.2 V/A: about 10 codes to the ampere in a result's top eight bits. */
#define CODE_AT_NO_CURRENT 128
#define CODES_PER_AMPERE 10

/* Halls A, B and C are on PTE4 to PTE6, which are also timer A's channels 0 to 2. */
#define HALL_CODE() ((PTE >> 4) & 7)

/* The chip's 16-bit registers must be read high byte first, and SDCC is slow to join bytes by shifting. */
union word {
  uint16_t value;
  struct {
    uint8_t high, low;
  } bytes;
};

/* Counts PWM periods. Each drive's period handler advances it. */
extern volatile __data uint8_t periods;

/* Starts the ADC, and timer A at 1 MHz. `pwm_mode` holds the PWM bits of CONFIG. */
void board_start(uint8_t pwm_mode);

/* Starts the PWM with the values written so far. `control` holds further bits of PCTL1. */
void board_start_pwm(uint8_t dead_time, uint8_t control);

/* True once for each millisecond that has passed. */
bool millisecond_passed(void);

#endif
