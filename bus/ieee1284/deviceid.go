package ieee1284

import (
	"fmt"
	"math/bits"
	"strings"
)

// deviceID follows the reading of a Device ID (7.6).
type deviceID struct {
	wanted        bool   // The peripheral has accepted a request for the ID.
	count, length int    // The bytes that have come, and the number that the first two of them give.
	text          []byte // What has come within the length.
	end           byte   // The last byte within the length that is not white space.
	more          bool   // nFault last showed that the peripheral has more.
}

func (id *deviceID) add(b byte) {
	id.count++
	if id.count > 2 && id.count <= id.length {
		id.text = append(id.text, b)
	}
	switch {
	case id.count <= 2:
		id.length = id.length<<8 | int(b)
	case id.count <= id.length && b > ' ':
		id.end = b
	}
}

// checkID compares the length field with what was on offer, once the host has stopped reading. A peripheral may
// pause within an ID, and may have other data after it, so the closing semicolon tells where the ID really ends.
func (d *Decoder) checkID() {
	id := d.id
	d.id.wanted = false
	if !id.wanted || id.count < 2 {
		return
	}
	if d.phase == ECPReverse && d.last < 47 {
		id.more = d.low(NFault)
	}
	says := fmt.Sprintf("the Device ID's length field says %d bytes", id.length)
	short := id.count < id.length && !id.more
	switch {
	case id.length <= 2:
		d.fault(&idLength, false, NFault, "%s, which is reserved: it counts its own two, and text must follow", says)
	case short && int(bits.ReverseBytes16(uint16(id.length))) == id.count:
		d.fault(&idLength, false, NFault, "%s, but the data ends after %d: the field's two bytes are swapped", says, id.count)
	case short && id.end == ';':
		d.fault(&idLength, false, NFault, "%s, but the data ends after %d", says, id.count)
	case short && !d.request.IsECP():
		d.fault(&idDoubt, false, NFault, "%s, but no more were on offer after %d", says, id.count)
	case id.count > id.length && id.end != ';':
		d.fault(&idLength, false, NFault, "%s, but %d came; the field counts its own two", says, id.count)
	case id.count == id.length && id.end != ';' && id.more:
		d.fault(&idLength, false, NFault, "%s, but the text is cut short there and more is on offer; the field counts its own two", says)
	case id.count > id.length:
		d.fault(&idDoubt, true, NAutoFd, "%s, but the host read %d; it must terminate once it has them", says, id.count)
	case id.count == id.length:
		if missing := missingKeys(string(id.text)); missing != nil {
			d.fault(&idKeys, false, NFault, "the Device ID lacks %s; every ID must have MFG, CMD and MDL, in capitals", strings.Join(missing, ", "))
		}
	}
}

// requiredKeys is the keys of every Device ID, each with its abbreviation.
var requiredKeys = [...][2]string{{"MANUFACTURER", "MFG"}, {"COMMAND SET", "CMD"}, {"MODEL", "MDL"}}

func missingKeys(text string) (missing []string) {
	has := map[string]bool{}
	for field := range strings.SplitSeq(text, ";") {
		if key, _, ok := strings.Cut(field, ":"); ok {
			has[strings.TrimSpace(key)] = true
		}
	}
	for _, key := range requiredKeys {
		if !has[key[0]] && !has[key[1]] {
			missing = append(missing, key[0]+" ("+key[1]+")")
		}
	}
	return missing
}
