#include "link.h"

#define RELAY 0x01
#define BRAKE 0x02

/* Above the crest of mains that are 10 % high, 358 V, and below the trip at 410 V. */
#define BRAKE_ON LINK_CODE(381)
#define BRAKE_OFF LINK_CODE(372)
/* Below the crest of mains that are 15 % low, 276 V. */
#define LEAST_TO_CLOSE LINK_CODE(250)
#define LEAST_TO_RUN LINK_CODE(200)

/* Whole cycles of the mains at 50 Hz, and longer than a relay's contacts bounce. */
#define CHECK_MS 40
/* In codes: 4 V. */
#define SETTLED_RISE 2

volatile __data uint8_t link;

static __data uint8_t checked_link;
static __data uint8_t since_check;
static __data bool ready;

void link_start(void) {
  PTC = 0;
  DDRC = RELAY | BRAKE;
}

void link_regulate(void) {
  ADSCR = CHANNEL_VBUS;
  while (!(ADSCR & ADSCR_COCO)) {
  }
  link = ADRH;
  (void)ADRL;
  if (link >= BRAKE_ON) PTC |= BRAKE;
  else if (link < BRAKE_OFF) PTC &= ~BRAKE;
}

/* Whatever the link still lacks drives a second inrush when the relay closes. A fixed threshold would have to
 * suit the lowest mains, so this waits until the link has almost stopped rising. */
bool link_ready(void) {
  uint8_t now = link;
  if (now < LEAST_TO_RUN) {
    PTC &= ~RELAY;
    ready = false;
  }
  if (++since_check < CHECK_MS) return ready;
  since_check = 0;
  if (PTC & RELAY) ready = true;
  else if (now >= LEAST_TO_CLOSE && now <= checked_link + SETTLED_RISE) PTC |= RELAY;
  checked_link = now;
  return ready;
}
