// Recording writes the README's animation: the built page on the main example, in Chromium. It sets the playhead for
// each frame, so the result does not depend on the machine's speed.
//
//	go run ./tools/recording PAGE OUT.gif
package main

import (
	"bytes"
	"fmt"
	"image/gif"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: recording PAGE OUT.gif")
	}
	if err := record(os.Args[1], os.Args[2]); err != nil {
		log.Fatal("recording the page: ", err)
	}
}

func record(page, out string) error {
	views, err := planViews()
	if err != nil {
		return err
	}
	screenshots, err := film(page, views)
	if err != nil {
		return err
	}
	animation, err := animate(screenshots)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := gif.EncodeAll(&file, animation); err != nil {
		return err
	}
	fmt.Printf("%s: %.1f s, %d kB\n", out, float64(len(views)*frameDelay)/100, file.Len()/1000)
	return os.WriteFile(out, file.Bytes(), 0o666)
}

// film takes a screenshot of each view, as a PNG.
func film(page string, views []view) (screenshots [][]byte, err error) {
	b, err := openPage(page)
	if err != nil {
		return nil, err
	}
	defer b.close()
	for _, v := range views {
		screenshot, err := b.screenshot(v)
		if err != nil {
			return nil, err
		}
		screenshots = append(screenshots, screenshot)
	}
	return screenshots, nil
}
