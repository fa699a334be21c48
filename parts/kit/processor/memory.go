package processor

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const (
	// MemorySize is the bytes of memory that a processor has.
	MemorySize = 16 << 20
	pageSize   = 64 << 10
	// bytesPerPack keeps a script's one huge write from gathering in the trace uncoded.
	bytesPerPack = 4096

	// memoryColumn has an entry for each one or two bytes written: data, then the count, then the address. A count
	// of 0 means that all memory was cleared.
	memoryColumn      = "memory"
	writeCountShift   = 16
	writeAddressShift = 18
)

// Memory is a processor's RAM. It starts as zeros, and takes space only where it is written.
type Memory struct {
	pages  [MemorySize / pageSize]*[pageSize]byte
	env    *part.Env
	writes *engine.Column
}

func newMemory(env *part.Env) *Memory { return &Memory{env: env, writes: env.Column(memoryColumn)} }

func (m *Memory) clear() {
	clear(m.pages[:])
	m.writes.Add(m.env.Now(), 0)
}

func (m *Memory) read(address int) byte {
	address %= MemorySize
	if page := m.pages[address/pageSize]; page != nil {
		return page[address%pageSize]
	}
	return 0
}

func (m *Memory) write(address int, data []byte) {
	for i := 0; i < len(data); i += 2 {
		pair := data[i:min(i+2, len(data))]
		entry := uint64(len(pair))<<writeCountShift | uint64(address+i)<<writeAddressShift
		for j, b := range pair {
			at := (address + i + j) % MemorySize
			page := &m.pages[at/pageSize]
			if *page == nil {
				*page = new([pageSize]byte)
			}
			(*page)[at%pageSize] = b
			entry |= uint64(b) << (8 * j)
		}
		m.writes.Add(m.env.Now(), entry)
		if i%bytesPerPack == bytesPerPack-2 {
			m.writes.Pack()
		}
	}
}

// Window follows a range of memory through the trace. Going forward costs only the writes in between.
type Window struct {
	Address int
	Bytes   []byte
	Fill    byte // Shown for what has not been written.
	Written int  // One past the last byte of the window that has been written.
	next    int  // The first write not yet applied.
}

// Seek brings the window to the time of v, and reports whether anything may have changed.
func (w *Window) Seek(v *part.View) bool {
	writes := v.Column(memoryColumn)
	end := writes.Count(v.At)
	if end == w.next {
		return false
	}
	if end < w.next || w.next == 0 {
		w.next = 0
		w.wipe()
	}
	for w.next = max(w.next, writes.First()); w.next < end; w.next++ {
		address, count, data := WriteOf(writes.Entry(w.next).Value)
		if count == 0 {
			w.wipe()
		}
		for j := range count {
			if at := address - w.Address + j; at >= 0 && at < len(w.Bytes) {
				w.Bytes[at] = byte(data >> (8 * j))
				w.Written = max(w.Written, at+1)
			}
		}
	}
	return true
}

func (w *Window) wipe() {
	w.Written = 0
	for i := range w.Bytes {
		w.Bytes[i] = w.Fill
	}
}

// LatestWrites returns up to n of the bytes last written to memory, oldest first.
func LatestWrites(v *part.View, n int) []part.Slot {
	writes := v.Column(memoryColumn)
	end := writes.Count(v.At)
	var bytes []part.Slot
	for i := max(end-n, writes.First()); i < end; i++ {
		_, count, data := WriteOf(writes.Entry(i).Value)
		for j := range count {
			bytes = append(bytes, part.Slot(byte(data>>(8*j))))
		}
	}
	return bytes[max(len(bytes)-n, 0):]
}
