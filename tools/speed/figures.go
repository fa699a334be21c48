package main

import (
	"fmt"
	"slices"
	"strings"
)

// series holds one figure's value in each round.
type series []float64

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// over returns the ratio to another series within each round.
func (s series) over(other series) (ratios series) {
	for round, value := range s {
		ratios = append(ratios, value/other[round])
	}
	return ratios
}

func eachOver(all []series, other series) (ratios []series) {
	for _, s := range all {
		ratios = append(ratios, s.over(other))
	}
	return ratios
}

// String gives the median and the range.
func (s series) String() string {
	decimals := 2
	switch middle := median(s); {
	case middle >= 100:
		decimals = 0
	case middle >= 10:
		decimals = 1
	}
	return fmt.Sprintf("%.*f (%.*f to %.*f)", decimals, median(s), decimals, slices.Min(s), decimals, slices.Max(s))
}

func printHeading(title string) {
	fmt.Printf("%s: the median and range of %d rounds\n", title, rounds)
	if *otherBinary != "" {
		printCells("", "ours", "beside it", "ours to that")
	}
}

// printRow prints a figure for each binary. With two, it adds their ratio.
func printRow(name string, figures ...series) {
	if len(figures) == 0 {
		return
	}
	var cells []string
	for _, s := range figures {
		cells = append(cells, s.String())
	}
	if len(figures) == 2 && slices.Min(figures[1]) > 0 {
		cells = append(cells, figures[0].over(figures[1]).String())
	}
	printCells(name, cells...)
}

func printCells(name string, cells ...string) {
	line := fmt.Sprintf("  %-44s", name)
	for _, cell := range cells {
		line += fmt.Sprintf(" %-24s", cell)
	}
	fmt.Println(strings.TrimRight(line, " "))
}
