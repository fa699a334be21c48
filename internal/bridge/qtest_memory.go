package bridge

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
)

const (
	// blockBytes is the most that one call reads, or writes as a literal.
	blockBytes = 4096
	// callSteps is more than a replay spends on one call.
	callSteps = 500
)

// writePacer limits writes to the pace at which a replayed script may compute: one step a nanosecond, after a burst.
type writePacer struct {
	steps   int64       // Those of the writes so far that time has not yet paid off.
	stepsAt engine.Time // When steps was last counted.
}

// span reads an address from the request, and then a length if size is 0.
func (a *arguments) span(size int) (address, n int) {
	address, n = int(a.number(0, processor.MemorySize-1)), size
	if size == 0 {
		n = int(a.number(1, processor.MemorySize))
	}
	if address+n > processor.MemorySize {
		a.fail("%d bytes from %#x run past the end of the %d MiB of memory", n, address, processor.MemorySize>>20)
	}
	return address, n
}

func (q *qtest) read(a *arguments, size int) (data []byte) {
	address, n := a.span(size)
	if a.err != nil {
		return make([]byte, size)
	}
	q.endCycle()
	for len(data) < n {
		data = append(data, q.evaluate(fmt.Sprintf("mem_read(%d, %d)", address+len(data), min(n-len(data), blockBytes))).([]byte)...)
	}
	return data
}

// write fills n bytes with data, and with the byte rest after that.
func (q *qtest) write(a *arguments, address, n int, data []byte, rest byte) string {
	if a.err != nil {
		return ""
	}
	q.endCycle()
	end := address + n
	for block := range slices.Chunk(data[:min(n, len(data))], blockBytes) {
		if len(block) == blockBytes && bytes.Count(block, block[:1]) == len(block) {
			q.fill(address, len(block), block[0])
		} else {
			q.store(address, len(block), literal(block))
		}
		address += len(block)
	}
	if address < end {
		q.fill(address, end-address, rest)
	}
	return ""
}

func (q *qtest) fill(address, n int, b byte) {
	q.store(address, n, fmt.Sprintf("%s * %d", literal([]byte{b}), n))
}

// store writes memory. After a long burst it first lets time pass, or the replay would fail as an endless loop.
func (q *qtest) store(address, n int, expression string) {
	q.steps = max(q.steps-(q.bridge.now()-q.stepsAt).Nanoseconds(), 0)
	if q.steps > firmware.MaxSteps/2 {
		q.call("delay(%d)", q.steps)
		q.steps = 0
	}
	q.writePacer = writePacer{steps: q.steps + int64(n+callSteps), stepsAt: q.bridge.now()}
	q.call("mem_write(0x%X, %s)", address, expression)
}

func readWord(size int) qtestCommand {
	return qtestCommand{"ADDR", func(q *qtest, a *arguments) string {
		var word [8]byte
		copy(word[:], q.read(a, size))
		return fmt.Sprintf(" 0x%016x", binary.LittleEndian.Uint64(word[:]))
	}}
}

func writeWord(size int) qtestCommand {
	return qtestCommand{"ADDR VALUE", func(q *qtest, a *arguments) string {
		address, n := a.span(size)
		return q.write(a, address, n, binary.LittleEndian.AppendUint64(nil, a.number(1, maxValue(size))), 0)
	}}
}

func (q *qtest) readHex(a *arguments) string { return " 0x" + hex.EncodeToString(q.read(a, 0)) }

func (q *qtest) readBase64(a *arguments) string {
	return " " + base64.StdEncoding.EncodeToString(q.read(a, 0))
}

func (q *qtest) memset(a *arguments) string {
	address, n := a.span(0)
	return q.write(a, address, n, nil, byte(a.number(2, 0xFF)))
}

func (q *qtest) writeHex(a *arguments) string {
	return q.writeCoded(a, "0x and pairs of hex digits", func(text string) ([]byte, error) {
		if !strings.EqualFold(text[:2], "0x") {
			return nil, hex.InvalidByteError(text[0])
		}
		return hex.DecodeString(text[2:])
	})
}

func (q *qtest) writeBase64(a *arguments) string {
	return q.writeCoded(a, "base64", base64.StdEncoding.DecodeString)
}

func (q *qtest) writeCoded(a *arguments, form string, decode func(string) ([]byte, error)) string {
	address, n := a.span(0)
	if len(a.words[2]) < 3 {
		a.fail("%w", errShortData)
		return ""
	}
	data, err := decode(a.words[2])
	if err != nil {
		a.fail("the data is not %s", form)
	}
	return q.write(a, address, n, data, 0)
}
