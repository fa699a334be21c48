package picture

// Run-length coding as IEEE 1284 has it (6.9): a count and one byte stand for up to 128 equal bytes. A pair gains nothing.
const (
	longestRun  = 128
	shortestRun = 3
	codedRun    = 2
)

// Compression is what run-length coding makes of some data.
type Compression struct {
	Bytes, Coded int // Before and after.
	Runs         int
	// Run has an entry for each byte: 0 if the byte crosses as itself, and otherwise 1 and 2 in turn from run to run.
	Run []byte
}

// Compress finds the runs that are worth coding.
func Compress(data []byte) Compression {
	c := Compression{Bytes: len(data), Run: make([]byte, len(data))}
	for start, end := 0, 0; start < len(data); start = end {
		for end < min(len(data), start+longestRun) && data[end] == data[start] {
			end++
		}
		if end-start < shortestRun {
			c.Coded += end - start
			continue
		}
		for i := start; i < end; i++ {
			c.Run[i] = byte(1 + c.Runs%2)
		}
		c.Coded += codedRun
		c.Runs++
	}
	return c
}
