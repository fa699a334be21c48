// An EPP peripheral with 256 registers, for a 50 MHz clock. The events are those of IEEE 1284-1994.
// It negotiates EPP, refuses other modes, and takes no data in compatibility mode.
module epp_core (
    input  wire       clk,
    input  wire       nStrobe,    // nWrite in EPP
    input  wire       nAutoFd,    // nDataStrobe
    input  wire       nSelectIn,  // nAddrStrobe
    input  wire       nInit,      // nReset
    input  wire [7:0] data_in,
    output reg  [7:0] data_out = 0,
    output reg        data_enable = 0,
    output reg        Busy = 0,   // nWait
    output reg        nAck = 1,
    output reg        PError = 0,
    output reg        Select = 1,
    output reg        nFault = 1
);
  localparam [7:0] REQUEST_EPP = 8'h40;
  localparam [4:0] SETUP_CLOCKS = 30;  // 600 ns, where the standard asks for 500.

  localparam [3:0] COMPATIBLE = 0, AWAIT_REQUEST = 1, AWAIT_EVENT_4 = 2, ANSWER = 3, EPP_IDLE = 4, EPP_ANSWER = 5,
      EPP_STROBED = 6, EPP_RELEASE = 7, REFUSED = 8, TERMINATE = 9, AWAIT_EVENT_25 = 10, RESTORE = 11, AWAIT_EVENT_28 = 12;

  reg [3:0] state = COMPATIBLE;
  reg [4:0] pause = 0;
  reg [7:0] request = 0, address = 0;
  reg [7:0] registers[0:255];

  // The host's lines do not keep to this clock, so each passes two flip-flops.
  reg [3:0] sampled = 4'b1101, host = 4'b1101;
  always @(posedge clk) {host, sampled} <= {sampled, nStrobe, nAutoFd, nSelectIn, nInit};
  wire strobe_low = !host[3], autofd_low = !host[2], selectin_low = !host[1], init_low = !host[0];

  always @(posedge clk)
    if (init_low) begin  // Event 68 ends EPP.
      {Busy, nAck, PError, Select, nFault, data_enable} <= 6'b010110;
      state <= COMPATIBLE;
    end else if (pause != 0) pause <= pause - 1;
    else
      case (state)
        COMPATIBLE:
        if (!selectin_low && autofd_low) begin  // Events 1 and 2.
          {nAck, PError, Select, nFault} <= 4'b0111;
          state <= AWAIT_REQUEST;
        end
        AWAIT_REQUEST:
        if (strobe_low) begin  // Event 3.
          request <= data_in;
          state   <= AWAIT_EVENT_4;
        end
        AWAIT_EVENT_4:
        if (!strobe_low && !autofd_low) begin  // Event 5.
          PError <= 0;
          Select <= request == REQUEST_EPP;
          pause  <= SETUP_CLOCKS;
          state  <= ANSWER;
        end
        ANSWER: begin  // Event 6.
          nAck  <= 1;
          state <= request == REQUEST_EPP ? EPP_IDLE : REFUSED;
        end

        EPP_IDLE:
        if (selectin_low || autofd_low) begin
          if (!strobe_low) begin  // A read: event 65.
            data_out <= selectin_low ? address : registers[address];
            data_enable <= 1;
          end else if (selectin_low) address <= data_in;
          else registers[address] <= data_in;
          state <= EPP_ANSWER;
        end
        EPP_ANSWER: begin  // Event 58.
          Busy  <= 1;
          state <= EPP_STROBED;
        end
        EPP_STROBED:
        if (!selectin_low && !autofd_low) begin  // Event 66.
          data_enable <= 0;
          state <= EPP_RELEASE;
        end
        EPP_RELEASE: begin  // Event 60.
          Busy  <= 0;
          state <= EPP_IDLE;
        end

        REFUSED:
        if (selectin_low && !autofd_low) begin  // Events 22 and 23.
          Busy  <= 1;
          pause <= SETUP_CLOCKS;
          state <= TERMINATE;
        end
        TERMINATE: begin  // Event 24.
          {nAck, Select} <= 2'b01;
          state <= AWAIT_EVENT_25;
        end
        AWAIT_EVENT_25:
        if (autofd_low) begin
          pause <= SETUP_CLOCKS;
          state <= RESTORE;
        end
        RESTORE: begin  // Event 27.
          nAck  <= 1;
          state <= AWAIT_EVENT_28;
        end
        AWAIT_EVENT_28:
        if (!autofd_low) begin  // Event 29.
          Busy  <= 0;
          state <= COMPATIBLE;
        end
        default: state <= COMPATIBLE;
      endcase
endmodule
