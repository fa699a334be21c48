package ieee1284

// ConcludeID judges the length of a Device ID that the host is known to have stopped reading, though it has not
// terminated. [Decoder.Flush] does so only after a long silence.
func (d *Decoder) ConcludeID() { d.checkID() }
