package postlink

import (
	"bytes"
	"testing"
)

const wasmHeader = "\x00asm\x01\x00\x00\x00"

func TestNearSegmentsAreJoinedWithZerosAndFarOnesStayApart(t *testing.T) {
	const before, after = "\x05\x03\x01\x00\x01", "\x00\x02\x01n"
	module := wasmHeader + before + "\x0b\x18\x03" +
		"\x00\x41\xc0\x00\x0b\x02ab" + // At 64, which takes a second byte for its sign.
		"\x00\x41\x80\x80\x01\x0b\x01d" + // At 16,384.
		"\x00\x41\xc5\x00\x0b\x01c" + after // At 69, out of order.
	want := wasmHeader + before + "\x0b\x15\x02" +
		"\x00\x41\xc0\x00\x0b\x06ab\x00\x00\x00c" +
		"\x00\x41\x80\x80\x01\x0b\x01d" + after

	got, err := Rewrite([]byte(module), false)
	if err != nil || !bytes.Equal(got, []byte(want)) {
		t.Errorf("got % x and the error %v, want % x", got, err, want)
	}
}

func TestAModuleOfAnUnknownFormIsRefused(t *testing.T) {
	for name, sections := range map[string]string{
		"cut short":         "\x0b\x09\x01",
		"a passive segment": "\x0b\x07\x01\x01\x04abcd",
		"counted segments":  "\x0c\x01\x00",
	} {
		_, err := Rewrite([]byte(wasmHeader+sections), false)
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
