/* strobe.h: run a C driver, or C firmware, against a bench. It needs C99 or C++, gcc or clang, and POSIX sockets.
 *
 *     strobe bridge BENCH --qtest 4444 --once &
 *     cc -o driver driver.c && ./driver
 *
 * The first call connects to STROBE_QTEST, which is PORT or IPV4:PORT, and 4444 if it is not set. Any number of files
 * may include this one, but only one thread may call it. An error prints its cause and exits with status 2.
 *
 * Simulated time passes only in these calls, so a handler can break in only there. Wait for one with strobe_halt(),
 * and not with an empty loop.
 */
#ifndef STROBE_H
#define STROBE_H

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Times are in nanoseconds. */
#define STROBE_US 1000LL
#define STROBE_MS 1000000LL
#define STROBE_FOREVER (-1LL)

enum strobe_direction { STROBE_TO_MEMORY, STROBE_TO_CHIP };

typedef void (*strobe_handler)(void);

/* ---- The connection. A program needs nothing in this part. ---- */

enum { STROBE_BLOCK = 1024, STROBE_LINE = 2 * STROBE_BLOCK + 256, STROBE_IRQS = 16 };

struct strobe_state {
    int connected, socket;
    char input[STROBE_LINE], line[STROBE_LINE];
    size_t buffered;
    strobe_handler handlers[STROBE_IRQS];
    int has_handlers, held_off, interrupt_due;
};

/* Weak, so that all the files of a program share one. */
__attribute__((weak)) struct strobe_state strobe_state_;

__attribute__((noreturn, format(printf, 1, 2))) static inline void strobe_fail_(const char *format, ...) {
    va_list args;
    va_start(args, format);
    fputs("strobe.h: ", stderr);
    vfprintf(stderr, format, args);
    fputc('\n', stderr);
    va_end(args);
    exit(2);
}

static inline void strobe_connect_(void) {
    const char *where = getenv("STROBE_QTEST") ? getenv("STROBE_QTEST") : "4444";
    const char *colon = strchr(where, ':');
    char host[64] = "127.0.0.1";
    if (colon && colon != where && strncmp(where, "localhost:", 10) != 0)
        snprintf(host, sizeof host, "%.*s", (int)(colon - where), where);
    long port = strtol(colon ? colon + 1 : where, NULL, 10);

    struct sockaddr_in address;
    memset(&address, 0, sizeof address);
    address.sin_family = AF_INET;
    address.sin_port = htons((uint16_t)port);
    if (port < 1 || port > 65535 || inet_pton(AF_INET, host, &address.sin_addr) != 1)
        strobe_fail_("STROBE_QTEST is \"%s\"; write it as 4444 or 127.0.0.1:4444", where);

    for (int tries = 0;; tries++) { /* The bridge may have been started a moment ago. */
        strobe_state_.socket = socket(AF_INET, SOCK_STREAM, 0);
        if (connect(strobe_state_.socket, (struct sockaddr *)&address, sizeof address) == 0) break;
        if (errno != ECONNREFUSED || tries == 50)
            strobe_fail_("%s:%ld: %s; start strobe bridge BENCH --qtest %ld", host, port, strerror(errno), port);
        close(strobe_state_.socket);
        poll(NULL, 0, 100);
    }
    strobe_state_.connected = 1;
}

static inline const char *strobe_read_line_(void) {
    struct strobe_state *s = &strobe_state_;
    char *end;
    while (!(end = (char *)memchr(s->input, '\n', s->buffered))) {
        ssize_t n = read(s->socket, s->input + s->buffered, sizeof s->input - s->buffered);
        if (n < 0 && errno == EINTR) continue;
        if (n <= 0) strobe_fail_("the bridge has gone");
        s->buffered += (size_t)n;
    }
    size_t length = (size_t)(end - s->input);
    memcpy(s->line, s->input, length);
    s->line[length] = '\0';
    s->buffered -= length + 1;
    memmove(s->input, end + 1, s->buffered);
    return s->line;
}

/* Sends a request, and returns what follows OK in its reply. That lasts until the next request. */
__attribute__((format(printf, 1, 2))) static inline const char *strobe_request_(const char *format, ...) {
    char request[STROBE_LINE];
    va_list args;
    va_start(args, format);
    size_t length = (size_t)vsnprintf(request, sizeof request, format, args);
    va_end(args);
    request[length++] = '\n';

    if (!strobe_state_.connected) strobe_connect_();
    for (size_t sent = 0; sent < length;) {
        ssize_t n = write(strobe_state_.socket, request + sent, length - sent);
        if (n < 0 && errno != EINTR) strobe_fail_("the bridge has gone");
        if (n > 0) sent += (size_t)n;
    }
    const char *reply = strobe_read_line_();
    strobe_state_.interrupt_due = strcmp(reply, "INTR") == 0;
    if (strobe_state_.interrupt_due) reply = strobe_read_line_();
    if (strncmp(reply, "OK", 2) != 0) strobe_fail_("%.*s: %s", length > 60 ? 60 : (int)length - 1, request, reply);
    return reply + 2;
}

/* Reads the reply to a wait: its result, or -1 for a timeout. A wait that can never end ends the program. */
static inline int strobe_waited_(const char *reply) {
    if (strncmp(reply, " done", 5) == 0) exit(0);
    if (strncmp(reply, " stalled", 8) == 0) {
        fputs("strobe.h: this wait can never end; the bridge says why\n", stderr);
        exit(1);
    }
    return strncmp(reply, " timeout", 8) == 0 ? -1 : atoi(reply);
}

static inline int strobe_takes_interrupts_(void) { return strobe_state_.has_handlers && !strobe_state_.held_off; }

/* A handler runs with interrupts off, so handlers do not nest. */
static inline void strobe_run_handler_(int line) {
    if (!strobe_state_.handlers[line]) strobe_fail_("IRQ %d has come, and has no handler", line);
    strobe_state_.held_off = 1;
    strobe_state_.handlers[line]();
    strobe_state_.held_off = 0;
}

static inline void strobe_run_due_handlers_(void) {
    while (strobe_state_.interrupt_due && strobe_takes_interrupts_()) {
        int line = strobe_waited_(strobe_request_("sleep 0"));
        if (line >= 0) strobe_run_handler_(line);
    }
}

/* Ends a bus cycle: reads its reply, and lets handlers break in. */
static inline uint32_t strobe_cycle_(const char *reply) {
    uint32_t value = (uint32_t)strtoul(reply, NULL, 0);
    strobe_run_due_handlers_();
    return value;
}

static inline void strobe_out_(char size, uint32_t largest, uint32_t port, uint32_t value) {
    if (!strobe_state_.connected) strobe_connect_(); /* So that a bridge with --once ends if this first call is refused. */
    if (value > largest || port > 0xFFFF)
        strobe_fail_("out%c cannot write 0x%X to port 0x%X. The port comes first, unless STROBE_LINUX_ORDER is defined",
                     size, (unsigned)value, (unsigned)port);
    strobe_cycle_(strobe_request_("out%c %u %u", size, (unsigned)port, (unsigned)value));
}

/* ---- Bus cycles ---- */

static inline uint8_t inb(unsigned port) { return (uint8_t)strobe_cycle_(strobe_request_("inb %u", port)); }
static inline uint16_t inw(unsigned port) { return (uint16_t)strobe_cycle_(strobe_request_("inw %u", port)); }
static inline uint32_t inl(unsigned port) { return strobe_cycle_(strobe_request_("inl %u", port)); }

#ifdef STROBE_LINUX_ORDER /* As in <sys/io.h>. */
static inline void outb(uint8_t value, unsigned port) { strobe_out_('b', 0xFF, port, value); }
static inline void outw(uint16_t value, unsigned port) { strobe_out_('w', 0xFFFF, port, value); }
static inline void outl(uint32_t value, unsigned port) { strobe_out_('l', 0xFFFFFFFF, port, value); }
#else /* As in a script. A negative value, such as ~MASK, is cut to size. */
static inline void outb(unsigned port, int value) { strobe_out_('b', 0xFF, port, (uint32_t)(value < 0 ? value & 0xFF : value)); }
static inline void outw(unsigned port, int value) { strobe_out_('w', 0xFFFF, port, (uint32_t)(value < 0 ? value & 0xFFFF : value)); }
static inline void outl(unsigned port, uint32_t value) { strobe_out_('l', 0xFFFFFFFF, port, value); }
#endif

/* ---- Time ---- */

static inline long long strobe_now(void) { return atoll(strobe_request_("clock")); }

/* Lets time pass. Handlers run meanwhile. */
static inline void strobe_delay(long long ns) {
    if (ns <= 0) return;
    if (!strobe_takes_interrupts_()) {
        strobe_request_("clock_step %lld", ns);
        return;
    }
    for (long long end = strobe_now() + ns; ns > 0; ns = end - strobe_now()) {
        int line = strobe_waited_(strobe_request_("sleep %lld", ns));
        if (line < 0) return;
        strobe_run_handler_(line);
    }
}

/* Polls until (inb(port) & mask) == value. Returns 1, or 0 on timeout. */
static inline int strobe_wait_for(unsigned port, uint8_t mask, uint8_t value, long long timeout) {
    if (strobe_takes_interrupts_()) { /* Handlers must be able to break in between the reads. */
        long long start = strobe_now();
        while ((inb(port) & mask) != value)
            if (timeout != STROBE_FOREVER && strobe_now() - start >= timeout) return 0;
        return 1;
    }
    if (timeout == STROBE_FOREVER) return strobe_waited_(strobe_request_("wait_for %u %u %u", port, mask, value)) > 0;
    return strobe_waited_(strobe_request_("wait_for %u %u %u %lld", port, mask, value, timeout)) > 0;
}

/* ---- Interrupts. On a pc, a line must still be unmasked in its 8259, and ended with EOI. ---- */

/* From now on handler() breaks in whenever that interrupt is taken. NULL removes the handler. */
static inline void strobe_on_irq(unsigned line, strobe_handler handler) {
    if (line >= STROBE_IRQS) strobe_fail_("there is no IRQ %u", line);
    strobe_state_.handlers[line] = handler;
    strobe_state_.has_handlers = 0;
    for (int i = 0; i < STROBE_IRQS; i++) strobe_state_.has_handlers |= strobe_state_.handlers[i] != NULL;
    strobe_cycle_(strobe_request_("irq_notify"));
}

/* 0 holds handlers off, and 1 lets them in again. Returns whether they were allowed before. */
static inline int strobe_allow_irqs(int allowed) {
    int were_allowed = !strobe_state_.held_off;
    strobe_state_.held_off = !allowed;
    strobe_run_due_handlers_();
    return were_allowed;
}

/* Waits for an interrupt, takes it, and runs its handler if it has one. Returns its line, or -1 on timeout. */
static inline int strobe_wait_irq(long long timeout) {
    int line = strobe_waited_(timeout == STROBE_FOREVER ? strobe_request_("wait_irq") : strobe_request_("wait_irq %lld", timeout));
    if (line >= 0 && strobe_state_.handlers[line]) {
        int held_off = strobe_state_.held_off;
        strobe_run_handler_(line);
        strobe_state_.held_off = held_off;
    }
    return line;
}

/* Sleeps until an interrupt has been served, as a processor's HLT does. */
static inline void strobe_halt(void) { strobe_wait_irq(STROBE_FOREVER); }

/* On an mcu, runs an acknowledge cycle. Returns the vector, or 0xFF if no chip answers. */
static inline uint8_t strobe_ack_irq(void) { return (uint8_t)strobe_cycle_(strobe_request_("ack_irq")); }

/* ---- DMA. It reaches the simulated processor's 16 MiB, and not the program's own memory. ---- */

static inline void strobe_mem_write(uint32_t address, const void *data, size_t size) {
    for (size_t done = 0; done < size; done += STROBE_BLOCK) {
        size_t n = size - done < STROBE_BLOCK ? size - done : (size_t)STROBE_BLOCK;
        char hex[2 * STROBE_BLOCK + 1];
        for (size_t i = 0; i < n; i++) snprintf(hex + 2 * i, 3, "%02x", ((const uint8_t *)data)[done + i]);
        strobe_request_("write %zu %zu 0x%s", address + done, n, hex);
    }
}

static inline void strobe_mem_read(uint32_t address, void *data, size_t size) {
    for (size_t done = 0; done < size; done += STROBE_BLOCK) {
        size_t n = size - done < STROBE_BLOCK ? size - done : (size_t)STROBE_BLOCK;
        const char *hex = strobe_request_("read %zu %zu", address + done, n) + strlen(" 0x");
        for (size_t i = 0; i < n; i++) {
            char digits[3] = {hex[2 * i], hex[2 * i + 1], '\0'};
            ((uint8_t *)data)[done + i] = (uint8_t)strtoul(digits, NULL, 16);
        }
    }
}

/* Arms a channel. A size of 0 stops it. On a pc, a program may also set up the 8237s itself, with outb(). */
static inline void strobe_dma(unsigned channel, enum strobe_direction direction, uint32_t address, size_t size) {
    strobe_cycle_(strobe_request_("dma %u %s %u %zu", channel, direction == STROBE_TO_CHIP ? "out" : "in", (unsigned)address, size));
}

/* The bytes that a channel has still to move. */
static inline size_t strobe_dma_left(unsigned channel) { return strobe_cycle_(strobe_request_("dma_left %u", channel)); }

#endif
