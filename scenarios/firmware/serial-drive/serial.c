#include "serial.h"

/* A power of two, so that the counters below may wrap. */
#define QUEUE_SIZE 64
#define LONGEST_LINE 15

static char received[QUEUE_SIZE];
static volatile uint8_t received_in = 0;
static uint8_t received_out = 0;

static char unsent[QUEUE_SIZE];
static uint8_t unsent_in = 0;
static uint8_t unsent_out = 0;

static char line[LONGEST_LINE + 1];
static uint8_t line_length = 0;

void serial_start(void) {
  SCBR = SCBR_SCP1 | SCBR_SCP0; /* 8 MHz / 64 / 13 = 9615 baud */
  SCC1 = SCC1_ENSCI;
  SCC2 = SCC2_TE | SCC2_RE | SCC2_SCRIE;
}

void on_receive(void) __interrupt(VECTOR_SCI_RECEIVE) {
  (void)SCS1; /* reading the status and then the data clears the request */
  received[received_in % QUEUE_SIZE] = SCDR;
  received_in++;
}

static void put(char character) {
  if ((uint8_t)(unsent_in - unsent_out) < QUEUE_SIZE) unsent[unsent_in++ % QUEUE_SIZE] = character;
}

void serial_print(const char *text) {
  while (*text) put(*text++);
}

void serial_print_number(int16_t number) {
  uint16_t rest = number < 0 ? -number : number;
  char digits[5];
  uint8_t count = 0;
  if (number < 0) put('-');
  do {
    digits[count++] = '0' + rest % 10;
    rest /= 10;
  } while (rest);
  while (count) put(digits[--count]);
}

const char *serial_poll(void) {
  char character;
  if (unsent_out != unsent_in && (SCS1 & SCS1_SCTE)) SCDR = unsent[unsent_out++ % QUEUE_SIZE];
  if (received_out == received_in) return 0;

  character = received[received_out++ % QUEUE_SIZE];
  if (character != '\r' && character != '\n') {
    if (line_length < LONGEST_LINE) line[line_length++] = character;
    return 0;
  }
  if (line_length == 0) return 0;
  line[line_length] = 0;
  line_length = 0;
  return line;
}
