package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minio/highwayhash"
)

// This file reads JetStream's block files without starting NATS, which would cut a block off at its first damage.
//
// A message is its length (4 bytes), sequence (8), time (8) and subject's length (2); the subject; perhaps a header, after
// its length (4); the data; and a checksum (8).
const (
	sequenceAt      = 4
	subjectLengthAt = 20
	prefixBytes     = 22
	checksumBytes   = 8
	hasHeader       = 1 << 31 // In the length.
	erased          = 1 << 63 // In the sequence.
	tombstone       = 1 << 62 // In the sequence: the message with the rest of this sequence has been removed.
)

func streamsDir(dataDir string) string { return filepath.Join(dataDir, "jetstream", "$G", "streams") }

// message is one message of a block.
type message struct {
	pos     uint64
	removes bool // It is a tombstone.
	subject string
	data    []byte
}

// flaw is a stretch of a block that holds no sound message.
type flaw struct {
	file     string
	from, to int
	atEnd    bool // Of the stream, where a power cut can leave half a message.
}

func (f flaw) String() string {
	return fmt.Sprintf("%s cannot be read from byte %d to %d", f.file, f.from, f.to)
}

// blockNumbers lists a stream's blocks, oldest first.
func blockNumbers(streamDir string) (numbers []int) {
	files, _ := os.ReadDir(filepath.Join(streamDir, "msgs")) // A folder that is missing has no blocks.
	for _, file := range files {
		stem, isBlock := strings.CutSuffix(file.Name(), ".blk")
		if number, err := strconv.Atoi(stem); isBlock && err == nil {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// scanStream visits each sound message of a stream in order, and returns the stretches that cannot be read.
func scanStream(streamDir string, visit func(message)) (flaws []flaw, err error) {
	numbers := blockNumbers(streamDir)
	for i, number := range numbers {
		file := filepath.Join(streamDir, "msgs", fmt.Sprintf("%d.blk", number))
		block, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		key := sha256.Sum256(fmt.Appendf(nil, "%s-%d", filepath.Base(streamDir), number))
		for at := 0; at < len(block); {
			from := at
			m, size := parseMessage(block[at:], key[:])
			for size == 0 && at < len(block) {
				at++
				m, size = parseMessage(block[at:], key[:])
			}
			if at > from {
				flaws = append(flaws, flaw{file: file, from: from, to: at, atEnd: size == 0 && i == len(numbers)-1})
			}
			if m.pos != 0 {
				visit(m)
			}
			at += size
		}
	}
	return flaws, nil
}

// parseMessage reads the message that starts b. Its size is 0 if none does, and its pos is 0 if it has been erased.
func parseMessage(b, key []byte) (m message, size int) {
	if len(b) < prefixBytes+checksumBytes {
		return m, 0
	}
	length := binary.LittleEndian.Uint32(b)
	sequence := binary.LittleEndian.Uint64(b[sequenceAt:])
	subjectEnd := prefixBytes + int(binary.LittleEndian.Uint16(b[subjectLengthAt:]))
	size = int(length &^ hasHeader)
	const mostMessages = 1 << 48 // A larger sequence is noise, which saves most checksums within a flaw.
	if size > len(b) || size < subjectEnd+checksumBytes || sequence&^(erased|tombstone) > mostMessages {
		return m, 0
	}
	body, headerBytes := b[subjectEnd:size-checksumBytes], 0
	if length&hasHeader != 0 {
		if len(body) < 4 {
			return m, 0
		}
		headerBytes, body = int(binary.LittleEndian.Uint32(body)), body[4:]
	}
	sum, _ := highwayhash.New64(key) // The key has the right length.
	for _, covered := range [][]byte{b[sequenceAt:subjectLengthAt], b[prefixBytes:subjectEnd], body} {
		sum.Write(covered)
	}
	switch {
	case headerBytes > len(body) || !bytes.Equal(sum.Sum(nil), b[size-checksumBytes:size]):
		return m, 0
	case sequence&erased != 0:
		return m, size
	}
	return message{
		pos:     sequence &^ tombstone,
		removes: sequence&tombstone != 0,
		subject: string(b[prefixBytes:subjectEnd]),
		data:    body[headerBytes:],
	}, size
}
