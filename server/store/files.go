package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/strobe/strobe/bench"
)

// A session's files lie outside its log, in a bucket of JetStream's object store that is made with the first of them.
// An object's name is the hash of its content, so each is stored once.

const (
	bucketPrefix = "strobe-files-"
	// maxSessionFileBytes bounds a session's files, with those that only its history has.
	maxSessionFileBytes = 4 * bench.MaxFileBytes
	maxSessionFiles     = 1024
	// fileTimeout is for moving one file to or from the store.
	fileTimeout = time.Minute
)

// ErrNoFile means that a session does not hold a file's content.
var ErrNoFile = errors.New("the session does not hold that file")

// PutFile stores a file's content for a session. To stay within the limits it first removes the oldest contents that
// the bench does not use.
func (s *Store) PutFile(ctx context.Context, id string, file *bench.File, b *bench.Bench) error {
	if s.embedded != nil && !s.embedded.hasRoom(s.config.MinFree+uint64(file.Size)) {
		return ErrFull
	}
	ctx, cancel := context.WithTimeout(ctx, fileTimeout)
	defer cancel()
	bucket, err := s.js.ObjectStore(ctx, bucketPrefix+id)
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		bucket, err = s.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{
			Bucket: bucketPrefix + id, Storage: jetstream.FileStorage, Replicas: s.stream.CachedInfo().Config.Replicas,
		})
	}
	if err != nil {
		return classify(err)
	}
	if _, err := bucket.GetInfo(ctx, file.Hash); err == nil {
		return nil
	}
	if err := makeRoom(ctx, bucket, file.Size, b); err != nil {
		return classify(err)
	}
	if _, err := bucket.PutBytes(ctx, file.Hash, file.Data); err != nil {
		return classify(err)
	}
	if _, err := s.last(ctx, id); errors.Is(err, ErrNotFound) { // The session was deleted meanwhile.
		return cmp.Or(s.deleteFiles(ctx, id), err)
	}
	return nil
}

// makeRoom deletes the oldest contents that a bench does not use, until one more of a size is within the limits.
func makeRoom(ctx context.Context, bucket jetstream.ObjectStore, size int, b *bench.Bench) error {
	objects, err := bucket.List(ctx)
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return err
	}
	bytes, count := uint64(size), len(objects)+1
	for _, object := range objects {
		bytes += object.Size
	}
	slices.SortFunc(objects, func(a, b *jetstream.ObjectInfo) int { return a.ModTime.Compare(b.ModTime) })
	for _, object := range objects {
		fits := bytes <= maxSessionFileBytes && count <= maxSessionFiles
		if fits || slices.ContainsFunc(b.Files, func(f *bench.File) bool { return f.Hash == object.Name }) {
			continue
		}
		if err := bucket.Delete(ctx, object.Name); err != nil {
			return err
		}
		bytes -= object.Size
		count--
	}
	return nil
}

// File reads the content that has a hash.
func (s *Store) File(ctx context.Context, id, hash string) (data []byte, err error) {
	err = s.inBucket(ctx, id, func(ctx context.Context, bucket jetstream.ObjectStore) error {
		data, err = bucket.GetBytes(ctx, hash)
		return err
	})
	if err == nil && data == nil {
		data = []byte{}
	}
	return data, err
}

// CheckFile fails with [ErrNoFile] unless the session holds the content that has a hash.
func (s *Store) CheckFile(ctx context.Context, id, hash string) error {
	return s.inBucket(ctx, id, func(ctx context.Context, bucket jetstream.ObjectStore) error {
		_, err := bucket.GetInfo(ctx, hash)
		return err
	})
}

func (s *Store) inBucket(ctx context.Context, id string, use func(context.Context, jetstream.ObjectStore) error) error {
	ctx, cancel := context.WithTimeout(ctx, fileTimeout)
	defer cancel()
	bucket, err := s.js.ObjectStore(ctx, bucketPrefix+id)
	if err == nil {
		err = use(ctx, bucket)
	}
	if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrObjectNotFound) {
		return ErrNoFile
	}
	return err
}

func (s *Store) deleteFiles(ctx context.Context, id string) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	err := s.js.DeleteObjectStore(ctx, bucketPrefix+id)
	if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
		return nil
	}
	return err
}
