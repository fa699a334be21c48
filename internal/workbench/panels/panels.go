// Package panels works out what the page's panels show. It only reads, and its results go to the page as JSON.
package panels

import (
	"github.com/strobe/strobe/internal/workbench/camera"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/editor"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/internal/workbench/notice"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/pointer"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
)

// Panels reads the contents of the panels from the rest of the workbench.
type Panels struct {
	Notices   *notice.Board
	Doc       *document.Model
	Selection *selection.Set
	Camera    *camera.Camera
	Waves     *waveview.View
	Player    *playback.Player
	Inquiry   *inquiry.Inquiry
	Editor    *editor.Editor
	Pointer   *pointer.Pointer
}
