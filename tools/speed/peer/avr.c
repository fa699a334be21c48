// The programs that the AVR cores are timed on. With -DTOGGLE it moves a pin as fast as it can. Without, it computes.

#include <avr/io.h>
#include <stdlib.h>

static uint16_t values[200];

static int compare(const void *a, const void *b) { return *(const uint16_t *)a / 2 - *(const uint16_t *)b / 2; }

int main(void) {
  DDRB = 0x20;
#ifdef TOGGLE
  for (;;) {
    PORTB = 0x20;
    PORTB = 0;
  }
#endif
  for (uint32_t seed = 1;; PORTB ^= 0x20) {
    for (uint8_t i = 0; i < 200; i++) {
      seed = seed * 1664525 + 1013904223;
      values[i] = seed % 60013;
    }
    qsort(values, 200, sizeof *values, compare);
  }
}
