//go:build !js

package browsertest

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/export"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

// hills is a picture of 640×480 with a flat sky and ground, and a band of noise that no link could hold.
func hills() (picture *image.Gray, file []byte) {
	picture = image.NewGray(image.Rect(0, 0, 640, 480))
	noise := uint32(1284)
	for i := range picture.Pix {
		x, y := i%640, i/640
		noise = noise*1664525 + 1013904223
		switch ridge := 90 + max(x-400, 400-x)/2; {
		case y >= 290:
			picture.Pix[i] = byte(noise >> 24)
		case y > ridge:
			picture.Pix[i] = 0x30
		default:
			picture.Pix[i] = byte(0xF0 - y/4)
		}
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture)
	return picture, encoded.Bytes()
}

func TestADroppedPictureArrivesAndTravels(t *testing.T) {
	mostlyComputes(t)
	picture, file := hills()
	b := open(t, serve(t, server.Config{}))
	before := b.source()
	b.dropBytes("broken.png", file[:len(file)/2], b.at("pc"))
	b.awaitText("#banner", "broken.png was not opened: the PNG is damaged")
	if b.source() != before {
		t.Error("a damaged picture has changed the bench")
	}

	b.dropBytes("hills.png", file, b.at("pc"))
	b.awaitText("#toast", "pc sends hills.png, as 640×480")
	want := b.runToEnd()
	b.click(b.at("pc"))
	b.awaitText(".files", "makes 307,200 bytes into")
	b.shot("own-picture")
	b.click(b.at("mcu"))
	arrived, err := png.Decode(bytes.NewReader(b.saved(".files", "Save the picture")))
	if err != nil || want.Status != run.Done || !bytes.Equal(arrived.(*image.Gray).Pix, picture.Pix) {
		t.Fatalf("the run ends %+v, and the picture does not arrive whole: %v", want, err)
	}

	holdsThePicture := func(where string, source string) *bench.Bench {
		standalone, err := bench.Parse(source)
		if err != nil || !bytes.Equal(standalone.File("hills.png").Data, file) {
			t.Fatalf("%s the bench lacks the picture: %v", where, err)
		}
		return standalone
	}
	b.reload()
	standalone := holdsThePicture("after a reload", b.source())

	b.press("#share", "")
	b.awaitText("#dialog", "too long for a link")
	link := b.value(`document.querySelector("#dialog [name=edit]").value`)
	b.keys(kb.Escape)
	second := open(t, link)
	second.await("the picture to come", func() bool { return strings.Contains(second.source(), "base64") })
	holdsThePicture("for a second person", second.source())

	// A file that is dropped in a session takes the picture's place for everyone.
	second.dropBytes("note.txt", []byte("Hello, Hello"), second.at("pc"))
	b.await("the note to come", func() bool {
		return strings.Contains(b.source(), base64.StdEncoding.EncodeToString([]byte("Hello, Hello")))
	})
	if got := b.bench(); len(got.Files) != 1 || got.Part("pc").Settings.Text("file") != "note.txt" {
		t.Errorf("the session's bench is\n%.2000s", got.Source())
	}

	root := t.TempDir()
	b.must(export.Folder(os.DirFS(pageDir), filepath.Join(root, "live"), []export.Entry{{Name: "hills", Bench: standalone}}))
	b.visit(site(t, http.FileServer(http.Dir(root))) + "/live/")
	if got := b.runToEnd(); got != want {
		t.Errorf("the export ends %+v, want %+v", got, want)
	}
}
