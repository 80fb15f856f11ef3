#include "speed_loop.h"

#define LARGEST_ERROR 8000
#define FULL_INTEGRAL ((int32_t)FULL_DUTY << 12)

/* Duty in 1/4096, in the target's direction. It stands for the back-EMF there, and so is never negative. */
static __data int32_t integral;
/* The last result, in the target's direction. */
static __data int16_t output;
static __data bool backward;

/* The chip multiplies bytes, and SDCC's library is slow to make use of that. */
static int32_t multiply(uint16_t gain, int16_t error) {
  __data union word a, b;
  __data uint32_t product;
  a.value = gain;
  b.value = error < 0 ? -error : error;
  product = (uint16_t)(a.bytes.low * b.bytes.low);
  if (b.bytes.high) product += (uint32_t)(uint16_t)(a.bytes.low * b.bytes.high) << 8;
  if (a.bytes.high) product += ((uint32_t)b.value * a.bytes.high) << 8;
  return error < 0 ? -product : product;
}

void speed_loop_reset(int16_t duty) {
  backward = duty < 0;
  output = backward ? -duty : duty;
  integral = (int32_t)output << 12;
}

int16_t speed_loop(int16_t target, int16_t measured, bool limited) {
  __data int32_t sum = (int32_t)target - measured;
  __data int16_t error = sum > LARGEST_ERROR ? LARGEST_ERROR : sum < -LARGEST_ERROR ? -LARGEST_ERROR : sum;
  if (backward != (target < 0)) {
    backward = !backward;
    integral = 0;
  }
  if (backward) error = -error;

  /* Asking for more of what cannot be had would only wind the integral up. */
  if (error < 0 || !(limited || output == FULL_DUTY)) integral += multiply(ki, error);
  if (integral < 0) integral = 0;
  if (integral > FULL_INTEGRAL) integral = FULL_INTEGRAL;

  sum = multiply(kp, error) + (uint16_t)(integral >> 4);
  sum >>= 8;
  output = sum > FULL_DUTY ? FULL_DUTY : sum < -FULL_DUTY ? -FULL_DUTY : sum;
  return backward ? -output : output;
}
