package ieee1284

import "testing"

// A count of n stands for n + 1 bytes (6.9.1). Both are told in decimal, or 31 would seem to make 50.
func TestACountAndItsRunAreToldInOneBase(t *testing.T) {
	for _, row := range []struct {
		octet          Octet
		label, meaning string
	}{
		{newOctet(ECPForward, Count, 0x31, 0), "count 49", " It is a count of 49, so the next byte stands for 50."},
		{newOctet(ECPForward, Count, 0x7F, 0), "count 127", " It is a count of 127, so the next byte stands for 128."},
		{newOctet(ECPForward, DataByte, 0xF2, 50), "50 × F2", " The count before it was 49, so it stands for 50 bytes."},
		{newOctet(ECPForward, DataByte, 0xF2, 1), "F2", ""},
		{newOctet(ECPForward, Channel, 0x8A, 0), "channel 10", " It selects channel 10."},
	} {
		if label, _ := row.octet.Labels(); label != row.label || row.octet.meaningInECP() != row.meaning {
			t.Errorf("%s is labelled %q, and means %q", row.label, label, row.octet.meaningInECP())
		}
	}
}
