// Package notice holds the passing message that the page shows as a toast.
package notice

// Board holds the latest message.
type Board struct {
	Latest Notice
}

// Notice is a passing message. Each has a new serial number.
type Notice struct {
	Serial int    `json:"serial"`
	Text   string `json:"text"`
}

// Post shows a passing message.
func (board *Board) Post(text string) { board.Latest = Notice{board.Latest.Serial + 1, text} }
