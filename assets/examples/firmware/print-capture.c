// A gadget that stands in for a printer, and passes each byte to the serial port at 115200 baud.
// The wiring is the print-capture preset. With -DLOSSY it has a common mistake, and loses bytes.
//
//   avr-gcc -mmcu=atmega328p -Os -g print-capture.c -o print-capture.elf
//   avr-objcopy -O ihex print-capture.elf print-capture.hex

#define F_CPU 16000000UL
#include <avr/io.h>
#include <util/delay.h>

#define nSTROBE _BV(PD2) // D2
#define nACK _BV(PB3)    // D11
#define BUSY _BV(PB4)    // D12

static void send(uint8_t byte) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = byte;
}

// A tight loop raises Busy within the 500 ns that IEEE 1284 allows. An interrupt would take longer.
static uint8_t take_byte(void) {
  while (PIND & nSTROBE) {
  }
  PORTB |= BUSY;
  uint8_t byte = PIND >> 3 | PINB << 5; // The data lines are on D3 to D10.
  while (!(PIND & nSTROBE)) {
  }
  return byte;
}

static void ask_for_next(void) {
  PORTB &= ~nACK;
  _delay_us(1);
  PORTB |= nACK;
  PORTB &= ~BUSY;
}

int main(void) {
  PORTB = nACK | BUSY;
  DDRB = nACK | BUSY;
  UCSR0A = _BV(U2X0);
  UBRR0 = 16;
  UCSR0B = _BV(TXEN0);
  PORTB &= ~BUSY;
  for (;;) {
    uint8_t byte = take_byte();
#ifdef LOSSY
    ask_for_next(); // The host sends on while send waits for the UART, and nothing is watching nStrobe.
    send(byte);
#else
    send(byte);
    ask_for_next();
#endif
  }
}
