/* Hall commutation at the full supply voltage, as motor catalogues assume. No PWM and no current limit. */
#include "board.h"

#define A_HIGH PWMOUT_OUT1
#define A_LOW PWMOUT_OUT2
#define B_HIGH PWMOUT_OUT3
#define B_LOW PWMOUT_OUT4
#define C_HIGH PWMOUT_OUT5
#define C_LOW PWMOUT_OUT6

/* By Hall code: C, B and A as bits 2, 1 and 0. */
static const uint8_t GATES[8] = {
  0, A_HIGH | C_LOW, B_HIGH | A_LOW, B_HIGH | C_LOW, C_HIGH | B_LOW, A_HIGH | B_LOW, C_HIGH | A_LOW, 0,
};

void main(void) {
  board_start(0); /* complementary outputs, so that the chip inserts dead time */
  DEADTM = 8;
  while (FSR & FSR_FPIN1) SERVICE_COP(); /* a pin that is high from the start gives no edge to trip on */
  for (;;) {
    PWMOUT = PWMOUT_OUTCTL | GATES[HALL_CODE()];
    SERVICE_COP();
  }
}
