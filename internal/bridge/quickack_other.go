//go:build !linux

package bridge

import "net"

// acknowledgeNow does nothing, since only Linux has TCP_QUICKACK.
func acknowledgeNow(net.Conn) {}
