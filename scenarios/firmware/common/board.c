#include "board.h"

volatile __data uint8_t periods;
static __data uint8_t periods_counted;

static void start_pll(void) {
  PCTL &= ~PCTL_PLLON; /* PPG ignores writes while the PLL is on */
  PPG = 0x87;          /* 8 x 4 MHz, in the range around 7 x 4.9152 MHz */
  PBWC = PBWC_AUTO;
  PCTL |= PCTL_PLLON;
  while (!(PBWC & PBWC_LOCK)) {
  }
  PCTL |= PCTL_BCS;
}

/* SDCC's start-up code calls this first. It copies initial values afterwards, but clears nothing.
 * Variables in the direct page (__data) get their zeros here, since with ELF debug data SDCC 4.2 cannot
 * compile an initialiser for one. Any other that is read before it is written needs one. */
uint8_t _sdcc_external_startup(void) {
  start_pll();
  __asm__("  ldhx #0x60\n"
          "1$: clr ,x\n"
          "  incx\n"
          "  bne 1$");
  return 0;
}

static void convert(uint8_t channel) {
  ADSCR = channel;
  while (!(ADSCR & ADSCR_COCO)) {
  }
  (void)ADRL; /* the data sheet promises only that this clears COCO, not that the next start does */
}

static void start_adc(void) {
  ADCLK = ADCLK_ADIV1 | ADCLK_ADIV0 | ADCLK_ADICLK | ADCLK_MODE1; /* bus / 8, left justified */
  /* The ADC needs one conversion to power up. Its result is never used. */
  convert(CHANNEL_VBUS);
  convert(CHANNEL_CURRENT_A);
}

void board_start(uint8_t pwm_mode) {
  CONFIG = pwm_mode | CONFIG_LVIRST | CONFIG_LVIPWR; /* write-once; the COP stays on */
  /* FAULT1 and FAULT3 are sure to trip only on an edge. Nothing else looks after FAULT3. */
  while (FSR & FSR_FPIN3) SERVICE_COP();
  start_adc();
  TASC = TASC_TRST | TASC_PS1 | TASC_PS0; /* bus / 8 */
}

void board_start_pwm(uint8_t dead_time, uint8_t control) {
  DEADTM = dead_time;
  DISMAP = 0xff; /* any fault turns all six gates off */
  PMOD = FULL_DUTY;
  PCTL1 = control;
  PCTL1 |= PCTL1_LDOK;
  PCTL1 |= PCTL1_PWMEN;
}

bool millisecond_passed(void) {
  if ((uint8_t)(periods - periods_counted) < PERIODS_PER_MS) return false;
  periods_counted += PERIODS_PER_MS;
  return true;
}
