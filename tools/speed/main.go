// Speed runs Strobe beside its peers, and prints the ratios. `make bench` runs every section; an argument names one.
//
//	go run ./tools/speed [-strobe BINARY] [-beside BINARY] [section...]
//
// The runs take turns, so that a machine that is busy or throttled slows them alike.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/strobe/strobe/internal/spell"
)

const rounds = 5

type section struct {
	name    string
	compare func(scratch string) error
}

var sections = []section{
	{"stream", compareStream},
	{"scale", compareSizes},
	{"open", compareOpening},
	{"frame", compareFrames},
	{"edit", compareEdits},
	{"polls", comparePolls},
	{"decode", compareDecode},
	{"avr", compareAVR},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := compare(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func compare(only []string) error {
	var chosen []section
	for _, name := range only {
		i, err := spell.Find("section", name, spell.Names(sections, func(s section) string { return s.name }))
		if err != nil {
			return err
		}
		chosen = append(chosen, sections[i])
	}
	if chosen == nil {
		chosen = sections
	}
	scratch, err := os.MkdirTemp("", "strobe-speed")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	for _, s := range chosen {
		if err := s.compare(scratch); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		fmt.Println()
	}
	return nil
}
