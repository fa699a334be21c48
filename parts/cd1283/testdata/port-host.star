# A host for matrix_test.go, on an ecp-port. It defines start, write, read and stop.
load("ieee1284.star", "byte_read", "compat_write_fifo", "ecp_read_fifo", "ecp_write", "ecp_write_dma", "epp_read", "epp_write", "negotiate",
     "nibble_read", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
delay(100 * US)
def start():
    expect(REQUEST == None or negotiate(port, REQUEST), True)
def write(data):
    if REQUEST == 0x30:  # Only DMA is fast enough to give the port's compressor a run.
        mem_write(0, data)
        ecp_write_dma(port, 0, len(data))
        return
    {None: compat_write_fifo, 0x40: epp_write}.get(REQUEST, ecp_write)(port, data)
def read(n):
    return {0x00: nibble_read, 0x01: byte_read, 0x40: epp_read}.get(REQUEST, ecp_read_fifo)(port, n)
def stop():
    if REQUEST != None:
        terminate(port)
