package picture

import (
	"image"
	"slices"
	"sync"
)

// cache keeps the last few pictures, since each edit in the page and each run of a sweep reads them again.
type cache struct {
	lock    sync.Mutex
	entries []cacheEntry
}

// cacheKey knows a file by its place in memory, since a file never changes.
type cacheKey struct {
	first  *byte
	length int
	size   image.Point
}

type cacheEntry struct {
	key  cacheKey
	read func() (*image.Gray, error)
}

const cacheEntries = 4

var recentPictures cache

// get returns the picture for a key, and calls read only if the cache lacks it.
func (c *cache) get(key cacheKey, read func() (*image.Gray, error)) (*image.Gray, error) {
	c.lock.Lock()
	i := slices.IndexFunc(c.entries, func(e cacheEntry) bool { return e.key == key })
	if i < 0 {
		c.entries = slices.Insert(c.entries[:min(len(c.entries), cacheEntries-1)], 0, cacheEntry{key, sync.OnceValues(read)})
		i = 0
	}
	entry := c.entries[i]
	c.lock.Unlock()
	return entry.read()
}
