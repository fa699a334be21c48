// Clocks epp_core in lock step with a bench, through `strobe bridge bench.yaml --pins PORT`.
// The exit status is 0 if the bench's run ends as done, 1 if it ends otherwise, and 2 for an error.
#include <arpa/inet.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#include "Vepp_core.h"

constexpr long long kPeriodNs = 20;
// After this many clocks with no change on a wire, the core is taken to be at rest, and its clock stops until a wire
// changes. Raise it above the longest time that your core counts by itself.
constexpr int kClocksToRest = 64;
constexpr long long kLongestRestNs = 1000000000;

// The bits of an IEEE 1284 connector, in the order that the request `wires` gives.
enum Wire { kNStrobe, kBusy, kNAutoFd, kNAck, kPError, kSelect, kNFault, kNInit, kNSelectIn, kD0 };
constexpr unsigned kStatusWires = 1 << kBusy | 1 << kNAck | 1 << kPError | 1 << kSelect | 1 << kNFault;
constexpr unsigned kDataWires = 0xFF << kD0;

struct Wires {
    long long ns = 0;
    unsigned levels = ~0u;
};

class Bridge {
public:
    explicit Bridge(int port) {
        sockaddr_in address{};
        address.sin_family = AF_INET;
        address.sin_port = htons(port);
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        for (int tries = 0;; tries++) {  // The bridge may have been started a moment ago.
            socket_ = socket(AF_INET, SOCK_STREAM, 0);
            if (connect(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address) == 0) break;
            if (tries == 50) fail("no bridge listens on that port\n");
            close(socket_);
            usleep(100000);
        }
        replies_ = fdopen(socket_, "r");
    }

    // Drives some wires, and lets time pass by "step" or "wait". Both requests go in one packet.
    Wires exchange(unsigned mask, unsigned levels, const char* request, long long ns) {
        dprintf(socket_, "drive %u %u\n%s %lld\n", mask, levels, request, ns);
        reply();
        Wires wires;
        sscanf(reply().c_str(), "OK %lld %x", &wires.ns, &wires.levels);
        return wires;
    }

private:
    [[noreturn]] static void fail(const char* message) {
        fprintf(stderr, "harness: %s", message);
        exit(2);
    }

    std::string reply() {
        char line[256];
        if (!fgets(line, sizeof line, replies_)) fail("the bridge has gone\n");
        if (strncmp(line, "END", 3) == 0) exit(strcmp(line, "END done\n") == 0 ? 0 : 1);
        if (strncmp(line, "OK", 2) != 0) fail(line);
        return line;
    }

    int socket_;
    FILE* replies_;
};

static void setInputs(Vepp_core& core, unsigned levels) {
    core.nStrobe = levels >> kNStrobe & 1;
    core.nAutoFd = levels >> kNAutoFd & 1;
    core.nSelectIn = levels >> kNSelectIn & 1;
    core.nInit = levels >> kNInit & 1;
    core.data_in = levels >> kD0 & 0xFF;
}

static unsigned outputs(const Vepp_core& core) {
    return core.Busy << kBusy | core.nAck << kNAck | core.PError << kPError | core.Select << kSelect |
           core.nFault << kNFault | core.data_out << kD0;
}

int main(int argc, char** argv) {
    Bridge bridge(argc > 1 ? atoi(argv[1]) : 4444);
    Vepp_core core;
    core.eval();
    Wires wires;
    for (int stillClocks = 0;;) {
        const unsigned driven = kStatusWires | (core.data_enable ? kDataWires : 0);
        const unsigned before = wires.levels;
        if (stillClocks >= kClocksToRest) wires = bridge.exchange(driven, outputs(core), "wait", kLongestRestNs);
        wires = bridge.exchange(driven, outputs(core), "step", kPeriodNs - wires.ns % kPeriodNs);
        stillClocks = wires.levels == before ? stillClocks + 1 : 0;

        setInputs(core, wires.levels);
        core.clk = 1;
        core.eval();
        core.clk = 0;
        core.eval();
    }
}
