package follow

import (
	"slices"
	"sort"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
)

const (
	pageBytes    = 256
	blockEntries = 256
)

// pageSet is a set of the addresses of one page.
type pageSet [pageBytes / 64]uint64

func (p *pageSet) add(address int) { p[address%pageBytes/64] |= 1 << (address % 64) }

func (p *pageSet) has(address int) bool { return p[address%pageBytes/64]>>(address%64)&1 != 0 }

// beyond reports whether the set holds an address that another does not.
func (p pageSet) beyond(o pageSet) bool {
	return p[0]&^o[0]|p[1]&^o[1]|p[2]&^o[2]|p[3]&^o[3] != 0
}

var wholePage = pageSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// posting holds the addresses of a page that one block of entries touches.
type posting struct {
	block int
	set   pageSet
}

type indexedPage struct {
	postings []posting
	all      pageSet
}

type addressMemo struct {
	next  int
	pages map[int]*indexedPage
}

// addressIndex finds the entries of a column that touch an address, without reading the rest.
type addressIndex struct {
	*addressMemo
	column  *engine.Column
	touches func(value uint64) (address, n int)
}

func indexAddresses(c *engine.Column, touches func(value uint64) (address, n int)) addressIndex {
	x := addressIndex{tracequery.MemoOf[addressMemo](c, "addresses"), c, touches}
	if x.pages == nil {
		x.pages = map[int]*indexedPage{}
	}
	var page *indexedPage
	number := -1
	for x.next = max(x.next, c.First()); x.next < c.Len(); x.next++ {
		first, n := touches(c.Entry(x.next).Value)
		for address := first; address < first+n; address++ {
			if address/pageBytes != number {
				number = address / pageBytes
				page = x.pages[number]
				if page == nil {
					page = &indexedPage{}
					x.pages[number] = page
				}
			}
			if last, block := len(page.postings)-1, x.next/blockEntries; last < 0 || page.postings[last].block != block {
				page.postings = append(page.postings, posting{block: block})
			}
			page.postings[len(page.postings)-1].set.add(address)
			page.all.add(address)
		}
	}
	return x
}

// postings returns the postings of an address's page that cover entries from one number up to another.
func (x addressIndex) postings(address, from, to int) []posting {
	page := x.pages[address/pageBytes]
	from = max(from, x.column.First())
	if page == nil || from >= to {
		return nil
	}
	at := func(block int) int {
		return sort.Search(len(page.postings), func(i int) bool { return page.postings[i].block >= block })
	}
	return page.postings[at(from/blockEntries):at((to-1)/blockEntries+1)]
}

func (x addressIndex) hits(i, address int) bool {
	first, n := x.touches(x.column.Entry(i).Value)
	return first <= address && address < first+n
}

// last returns the last entry before entry n that touches an address, or -1.
func (x addressIndex) last(address, n int) int {
	if page := x.pages[address/pageBytes]; page == nil || !page.all.has(address) {
		return -1
	}
	for _, p := range slices.Backward(x.postings(address, 0, n)) {
		for i := min((p.block+1)*blockEntries, n) - 1; p.set.has(address) && i >= p.block*blockEntries; i-- {
			if x.hits(i, address) {
				return i
			}
		}
	}
	return -1
}

// first returns the first entry from entry n on that touches an address, or -1.
func (x addressIndex) first(address, n int) int {
	for _, p := range x.postings(address, n, x.next) {
		for i := max(p.block*blockEntries, n); p.set.has(address) && i < min((p.block+1)*blockEntries, x.next); i++ {
			if x.hits(i, address) {
				return i
			}
		}
	}
	return -1
}
