/*
 * Hall six-step drive with a PI speed loop, for an ATmega328P at 8 MHz on the avr-six-step board.
 * It turns forward only.
 *
 * All six gates are on port B. The high sides always carry PWM and the low sides are always high, and DDRB
 * chooses which two of them are outputs; the board's pull-downs hold the other gates off. So one write
 * commutates, and one write turns everything off.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdint.h>
#include <util/atomic.h>

#define AH _BV(PB1) /* OC1A */
#define BH _BV(PB2) /* OC1B */
#define CH _BV(PB3) /* OC2A */
#define AL _BV(PB0)
#define BL _BV(PB4)
#define CL _BV(PB5)

#define HALL_SHIFT PD5 /* A, B and C are PD5, PD6 and PD7 */
#define POLE_PAIRS 8

/* Timer 0 is the clock: 8 us to a tick, and the speed loop runs at each overflow, every 2.048 ms. */
#define TICKS_PER_MINUTE 7500000UL
#define RPM_AT_ONE_TICK_PER_EDGE (TICKS_PER_MINUTE / (6 * POLE_PAIRS))
#define STANDSTILL_TICKS 8192

#define BUS_CHANNEL 1
#define BUS_FULL_SCALE_MV 50000UL /* 5 V at 0.1 V/V */
#define FULL_DUTY 255

/* For scenarios to set. The gains are in sixteenths of a millivolt per rpm, ki for each run of the loop. */
volatile int16_t setpoint = 2000; /* rpm */
volatile uint16_t kp = 32;
volatile uint16_t ki = 4;

/* For scenarios to record. */
volatile int16_t speed; /* rpm */
volatile uint16_t bus_mv;
volatile uint8_t duty;
volatile bool faulted;

/* By Hall code, with A in bit 0. Codes 0 and 7 come only from a broken sensor. */
static const uint8_t STEPS[8] = {0, AH | CL, BH | AL, BH | CL, CH | BL, AH | BL, CH | AL, 0};

static volatile uint8_t overflows;
static volatile uint8_t edge_count;
static volatile uint16_t last_edge_time;
static uint16_t previous_edge_time;
static int32_t integral;

/* Call with interrupts off, so that a fault cannot come between the test and the write. */
static inline void commutate(void) {
  if (!faulted) DDRB = STEPS[PIND >> HALL_SHIFT];
}

/* Likewise. An overflow may be waiting for its handler. */
static inline __attribute__((always_inline)) uint16_t now(void) {
  uint8_t low = TCNT0;
  uint8_t high = overflows;
  if ((TIFR0 & _BV(TOV0)) && low < 128) high++;
  return (uint16_t)high << 8 | low;
}

/* This chip has no fault input of its own: until this write, the gates stay on. */
ISR(INT0_vect) {
  DDRB = 0;
  faulted = true;
}

ISR(PCINT2_vect) {
  commutate();
  last_edge_time = now();
  edge_count++;
}

ISR(TIMER0_OVF_vect) { overflows++; }

/* The mean speed over the Hall edges since the last call. */
static void measure_speed(void) {
  uint8_t edges;
  uint16_t edge_time, time;
  ATOMIC_BLOCK(ATOMIC_FORCEON) {
    edges = edge_count;
    edge_count = 0;
    edge_time = last_edge_time;
    time = now();
  }
  uint16_t ticks = edge_time - previous_edge_time;
  previous_edge_time = edge_time;
  if (edges > 0 && ticks > 0) speed = RPM_AT_ONE_TICK_PER_EDGE * edges / ticks;
  else if ((uint16_t)(time - edge_time) > STANDSTILL_TICKS) speed = 0;
}

/* Takes the last result, and starts the next conversion. */
static void measure_bus(void) {
  bus_mv = ADC * BUS_FULL_SCALE_MV / 1024;
  ADCSRA |= _BV(ADSC);
}

static int32_t clamp(int32_t value, int32_t highest) {
  return value < 0 ? 0 : value > highest ? highest : value;
}

/* The loop asks for a voltage, so that its gain does not depend on the supply. */
static void control_speed(void) {
  int32_t error = (int32_t)setpoint - speed;
  int32_t available = 16 * (int32_t)bus_mv;
  integral = clamp(integral + error * ki, available);
  int32_t voltage = clamp(integral + error * kp, available);
  duty = available > 0 ? voltage * FULL_DUTY / available : 0;
  OCR1A = OCR1B = OCR2A = duty;
}

static void set_up(void) {
  /* Phase-correct 8-bit PWM on timers 1 and 2: 8 MHz / 510 = 15.7 kHz. */
  TCCR1A = _BV(COM1A1) | _BV(COM1B1) | _BV(WGM10);
  TCCR2A = _BV(COM2A1) | _BV(WGM20);
  TCCR1B = _BV(CS10);
  TCCR2B = _BV(CS20);
  PORTB = AL | BL | CL;

  TCCR0B = _BV(CS01) | _BV(CS00);
  TIMSK0 = _BV(TOIE0);

  PCMSK2 = 7 << HALL_SHIFT;
  PCICR = _BV(PCIE2);

  EICRA = _BV(ISC01) | _BV(ISC00); /* the comparator's rising edge */
  EIMSK = _BV(INT0);
  faulted = PIND & _BV(PD2);

  ADMUX = _BV(REFS0) | BUS_CHANNEL;
  ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1); /* 125 kHz */
}

int main(void) {
  set_up();
  commutate();
  sleep_enable();
  for (uint8_t served = 0;; served++) {
    cli();
    while (overflows == served) {
      sei(); /* takes effect after the next instruction, so no interrupt is slept through */
      sleep_cpu();
      cli();
    }
    sei();
    measure_speed();
    measure_bus();
    control_speed();
  }
}
