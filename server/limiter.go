package server

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// burstSeconds is how many seconds' worth of a rate may be spent at once.
const burstSeconds = 10

// limiter is a token bucket for each address.
type limiter struct {
	rate  rate.Limit
	burst int

	mu      sync.Mutex
	buckets map[string]*rate.Limiter
	swept   time.Time
}

func newLimiter(perSecond float64, burst int) *limiter {
	return &limiter{rate: rate.Limit(perSecond), burst: burst, buckets: map[string]*rate.Limiter{}}
}

// take spends a token, or says how long it is until there is one.
func (l *limiter) take(address string) (wait time.Duration) { return l.takeMany(address, 1) }

// takeMany is take for n tokens at once.
func (l *limiter) takeMany(address string, n int) (wait time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.swept) > time.Minute { // A full bucket equals a new one, so it can be deleted.
		maps.DeleteFunc(l.buckets, func(_ string, b *rate.Limiter) bool { return b.Tokens() >= float64(l.burst) })
		l.swept = time.Now()
	}
	if l.buckets[address] == nil {
		l.buckets[address] = rate.NewLimiter(l.rate, l.burst)
	}
	return takeTokens(l.buckets[address], n)
}

func takeTokens(bucket *rate.Limiter, n int) (wait time.Duration) {
	if bucket.AllowN(time.Now(), n) {
		return 0
	}
	seconds := (float64(n) - bucket.Tokens()) / float64(bucket.Limit())
	return max(time.Duration(seconds*float64(time.Second)), time.Millisecond)
}
