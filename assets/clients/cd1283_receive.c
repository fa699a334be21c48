/* An mcu's firmware: sets a CD1283 to receive in compatibility mode, and takes 16 bytes from it by DMA. */
#include "cd1283.h"
#include "strobe.h"

enum { BASE = 0, CHANNEL = 1, BUFFER = 0x1000, LENGTH = 16, REVISION = 0x25 };

int main(void) {
    strobe_wait_for(BASE + CD1283_GFRCR, 0xFF, REVISION, STROBE_FOREVER); /* The reset is over. */
    outb(BASE + CD1283_SPR, 13); /* 500 ns at 25 MHz. */
    outb(BASE + CD1283_PFTR, 2);
    outb(BASE + CD1283_SDTPR, 1); /* Bytes short of the threshold move after 0.1 ms. */
    outb(BASE + CD1283_PFCR, CD1283_PFCR_FIFORES);
    outb(BASE + CD1283_PFCR, CD1283_PFCR_DMAEN);
    outb(BASE + CD1283_PACR, CD1283_PACR_ASYNCDMA);
    outb(BASE + CD1283_PCR, CD1283_PCR_ETXFR);
    strobe_dma(CHANNEL, STROBE_TO_MEMORY, BUFFER, LENGTH);
    outb(BASE + CD1283_OVR, 0x18); /* Select and nFault high: the host may start. */

    while (strobe_dma_left(CHANNEL) > 0) strobe_delay(10 * STROBE_US);
    char text[LENGTH];
    strobe_mem_read(BUFFER, text, LENGTH);
    printf("received: %.*s\n", LENGTH, text);
    return 0;
}
