// Runs a program on simavr's ATmega328P, as an oracle and as a peer for speed. FLASH is a plain image.
//
//   simavr step FLASH...             prints the state after each instruction, and the RAM, of each program in turn
//   simavr trace FLASH CYCLES TEXT   prints the pins' changes, the UART's bytes, and the RAM. TEXT is typed at the UART
//   simavr time FLASH CYCLES         prints the seconds that it takes, and the changes of port B

#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SELF_JUMP = 0xCFFF, TYPING_CYCLE = 2000 };

static avr_t *avr;
static long changes;

static void quiet(avr_t *chip, const int level, const char *format, va_list args) {}
static void no_wait(avr_t *chip, avr_cycle_count_t cycles) {}

static void load(const char *path) {
  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->frequency = 16000000;
  avr->sleep = no_wait;
  FILE *file = fopen(path, "rb");
  if (!file || !fread(avr->flash, 1, avr->flashend + 1, file)) exit(1);
  fclose(file);
  avr->codeend = avr->flashend;
  memset(avr->data, 0, 32);
  memset(avr->data + 0x100, 0, 0x800);
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
}

static void print_data(int from, int to) {
  for (int i = from; i < to; i++) printf("%02x", avr->data[i]);
  printf("\n");
}

static void step(void) {
  while ((avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) != SELF_JUMP && avr_run(avr) == cpu_Running) {
    int sreg = 0;
    for (int bit = 0; bit < 8; bit++) sreg |= !!avr->sreg[bit] << bit;
    printf("pc %04x cycle %ld sreg %02x sp %02x%02x ", avr->pc, (long)avr->cycle, sreg, avr->data[R_SPH], avr->data[R_SPL]);
    print_data(0, 32);
  }
  print_data(0x100, 0x900);
}

static void on_pin(avr_irq_t *irq, uint32_t level, void *pin) {
  static int levels[24];
  if (levels[(long)pin] != (level & 1)) printf("pin %ld %ld\n", (long)pin, (long)avr->cycle);
  levels[(long)pin] = level & 1;
}

static void on_byte(avr_irq_t *irq, uint32_t byte, void *unused) { printf("byte %d 0\n", byte); }
static void count(avr_irq_t *irq, uint32_t level, void *unused) { changes++; }

static void run(long cycles) {
  while (avr->cycle < cycles) {
    int state = avr_run(avr);
    if (state == cpu_Done || state == cpu_Crashed) return;
  }
}

static void trace(long cycles, const char *text) {
  for (long pin = 0; pin < 24; pin++) {
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B' + pin / 8), pin % 8), on_pin, (void *)pin);
  }
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte, NULL);
  run(TYPING_CYCLE);
  for (; *text; text++) avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), *text);
  run(cycles);
  printf("ram ");
  print_data(0x100, 0x140);
}

int main(int argc, char **argv) {
  avr_global_logger_set(quiet);
  for (int i = 2; !strcmp(argv[1], "step") && i < argc; i++) {
    load(argv[i]);
    step();
  }
  if (!strcmp(argv[1], "trace")) {
    load(argv[2]);
    trace(atol(argv[3]), argv[4]);
  }
  if (!strcmp(argv[1], "time")) {
    load(argv[2]);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), IOPORT_IRQ_PIN_ALL), count, NULL);
    clock_t start = clock();
    run(atol(argv[3]));
    printf("%f %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, changes);
  }
}
