package part

import "fmt"

// OpenPort is the line of a host's starter script that opens its port.
func OpenPort(w Wiring) string {
	return fmt.Sprintf("port = open_port(base = 0x%X, irq = %d, dma = %d)\n",
		w.Settings.Int(ParamBase), w.Settings.Int(ParamIRQ), w.Settings.Int(ParamDMA))
}

// SendPayload is the branch of a host's starter script that sends a dropped file. It needs send_data to be loaded.
const SendPayload = `elif payload() != None:  # A file has been dropped on the bench.
    send_data(port, payload())
`

// PrintBothWays is the indented block of a host's starter script that prints in compatibility mode and then by ECP.
const PrintBothWays = `    # The Centronics way: the processor strobes each byte.
    compat_write(port, "Hello, printer!\n")

    # The ECP way: DMA feeds the port, which sends a run as a count and one byte.
    if negotiate(port, ECP_RLE):
        text = "=" * 24 + "\nAnd this came by ECP.\n"
        mem_write(0x10000, text)
        ecp_write_dma(port, 0x10000, len(text))
        terminate(port)
`
