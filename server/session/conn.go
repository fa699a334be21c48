package session

import "context"

// Conn carries whole messages in order. One goroutine reads and one writes; Close may be called at any time.
type Conn interface {
	Read(ctx context.Context) ([]byte, error)
	Write(ctx context.Context, message []byte) error
	Close()
}
