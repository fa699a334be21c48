/* A PC's driver: prints a line through the ECP port's FIFO by DMA, and learns of the end by an interrupt. */
#include "ecp-port.h"
#include "strobe.h"

enum { BASE = 0x378, IRQ = 7, CHANNEL = 3, BUFFER = 0x10000 };
enum { PIC_COMMAND = 0x20, PIC_MASK = 0x21, PIC_EOI = 0x20 };
enum { FIFO_MODE = ECP_PORT_ECR_MODE_FIFO | ECP_PORT_ECR_NERRINTREN };

static volatile int block_sent;

static void on_terminal_count(void) {
    block_sent = 1;
    outb(PIC_COMMAND, PIC_EOI);
}

int main(void) {
    static const char text[] = "Hello from C, by DMA and an interrupt\n";
    strobe_mem_write(BUFFER, text, strlen(text));
    strobe_on_irq(IRQ, on_terminal_count);
    outb(PIC_MASK, inb(PIC_MASK) & ~(1 << IRQ));

    outb(BASE + ECP_PORT_ECR, FIFO_MODE | ECP_PORT_ECR_SERVICEINTR);
    strobe_dma(CHANNEL, STROBE_TO_CHIP, BUFFER, strlen(text));
    outb(BASE + ECP_PORT_ECR, FIFO_MODE | ECP_PORT_ECR_DMAEN);
    while (!block_sent) strobe_halt();

    while (!(inb(BASE + ECP_PORT_ECR) & ECP_PORT_ECR_EMPTY)) strobe_delay(10 * STROBE_US);
    printf("sent, with %zu bytes left\n", strobe_dma_left(CHANNEL));
    return 0;
}
