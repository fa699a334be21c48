package bridge

import (
	"net"
	"syscall"
)

// acknowledgeNow sends the ACK that Linux would hold back for 40 ms in the hope of a reply. A client without
// TCP_NODELAY keeps its next line until that ACK comes. A failure costs only those 40 ms.
func acknowledgeNow(conn net.Conn) {
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return
	}
	_ = raw.Control(func(fd uintptr) { _ = syscall.SetsockoptInt(int(fd), syscall.IPPROTO_TCP, syscall.TCP_QUICKACK, 1) })
}
