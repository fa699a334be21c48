package uno

import (
	"encoding/hex"
	"errors"
	"strings"
)

// decodeHex reads the value of the action that sends bytes. Spaces may stand between them.
func decodeHex(text string) ([]byte, error) {
	var data []byte
	for word := range strings.FieldsSeq(text) {
		bytes, err := hex.DecodeString(word)
		if err != nil {
			return nil, errors.New("write each byte as two hexadecimal digits, such as 1B FF 00")
		}
		data = append(data, bytes...)
	}
	return data, nil
}

func checkHex(text string) error {
	_, err := decodeHex(text)
	return err
}
