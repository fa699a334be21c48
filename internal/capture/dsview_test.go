package capture_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestDSViewsBlocksAreRead(t *testing.T) {
	rows := printerRows("Hi!")
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	header := fmt.Sprintf("[version]\nversion = 2\n[header]\ndevice mode = 0\ntotal samples = %d\nsamplerate = 1 MHz\n", len(rows))
	for channel, name := range strings.Split(printerHeadings, ",") {
		header += fmt.Sprintf("probe%d = %s\n", channel, name)
		for block, samples := range [][]uint32{rows[:16], rows[16:]} {
			plane := make([]byte, len(samples)/8)
			for i, row := range samples {
				plane[i/8] |= byte(row>>channel&1) << (i % 8)
			}
			w, _ := archive.Create(fmt.Sprintf("L-%d/%d", channel, block))
			_, _ = w.Write(plane)
		}
	}
	w, _ := archive.Create("header")
	_, _ = w.Write([]byte(header))
	_ = archive.Close()
	if o := decode(t, file.String()); string(payload(o)) != "Hi!" || o.Transfers[1].At.Nanoseconds() != 10_000 {
		t.Errorf("it gives %v", o.Transfers)
	}
}
