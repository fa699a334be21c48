// A small GPIB controller. A line from the serial port, at 115200 baud, goes to the instrument at address 22.
// If the line has a question mark, the answer comes back. The wiring is the ar488 preset.
//
//   avr-gcc -mmcu=atmega328p -Os -g gpib-controller.c -o gpib-controller.elf
//   avr-objcopy -O ihex gpib-controller.elf gpib-controller.hex

#define F_CPU 16000000UL
#include <avr/interrupt.h>
#include <avr/io.h>
#include <stdbool.h>
#include <util/delay.h>

// Every line is open-collector. Its PORT bit stays 0, so its DDR bit either pulls it low or lets go.
#define IFC _BV(PB0)
#define NDAC _BV(PB1)
#define NRFD _BV(PB2)
#define DAV _BV(PB3)
#define EOI _BV(PB4)
#define REN _BV(PD3)
#define ATN _BV(PD7)
#define DIO7_AND_8 (_BV(PD4) | _BV(PD5)) // DIO1 to DIO6 are PC0 to PC5.

enum { OWN_ADDRESS = 0, INSTRUMENT = 22, LISTEN = 0x20, TALK = 0x40, UNLISTEN = 0x3F };

static volatile uint8_t typed[256], typed_in, typed_out;

ISR(USART_RX_vect) { typed[typed_in++] = UDR0; }

static uint8_t next_typed(void) {
  while (typed_out == typed_in) {
  }
  return typed[typed_out++];
}

static void print(uint8_t byte) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = byte;
}

static void put_data(uint8_t byte) {
  DDRC = byte & 0x3F;
  DDRD = (DDRD & ~DIO7_AND_8) | (byte >> 2 & DIO7_AND_8);
}

static void send_byte(uint8_t byte, bool last) {
  put_data(byte);
  if (last) DDRB |= EOI;
  _delay_us(2); // T1: the lines settle.
  while (!(PINB & NRFD)) {
  }
  DDRB |= DAV;
  while (!(PINB & NDAC)) {
  }
  DDRB &= ~DAV;
  DDRB &= ~EOI;
  put_data(0);
}

static void address(uint8_t talker, uint8_t listener) {
  DDRD |= ATN;
  DDRB &= ~(NRFD | NDAC);
  send_byte(UNLISTEN, false);
  send_byte(TALK + talker, false);
  send_byte(LISTEN + listener, false);
  if (listener == OWN_ADDRESS) DDRB |= NRFD | NDAC;
  DDRD &= ~ATN;
}

static void print_answer(void) {
  for (bool last = false; !last;) {
    DDRB &= ~NRFD;
    while (PINB & DAV) {
    }
    DDRB |= NRFD;
    last = !(PINB & EOI);
    print(~((PINC & 0x3F) | (PIND & DIO7_AND_8) << 2));
    DDRB &= ~NDAC;
    while (!(PINB & DAV)) {
    }
    DDRB |= NDAC;
  }
}

int main(void) {
  UCSR0A = _BV(U2X0);
  UBRR0 = 16;
  UCSR0B = _BV(TXEN0) | _BV(RXEN0) | _BV(RXCIE0);
  sei();
  DDRB |= IFC;
  _delay_us(150);
  DDRB &= ~IFC;
  DDRD |= REN;
  for (;;) {
    uint8_t byte = next_typed();
    bool query = false;
    address(OWN_ADDRESS, INSTRUMENT);
    for (; byte != '\n'; byte = next_typed()) {
      query |= byte == '?';
      send_byte(byte, false);
    }
    send_byte('\n', true);
    if (query) {
      address(INSTRUMENT, OWN_ADDRESS);
      print_answer();
    }
  }
}
