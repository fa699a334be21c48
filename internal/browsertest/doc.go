// Package browsertest holds the tests that drive the real page in Chromium, with real mouse and key events. They
// build the page and start a server of their own. Set CHROMIUM if the browser is not on the PATH, and SHOTS to a
// folder to keep their screenshots. Set STROBE_PAGE to the absolute path of a built page to save building one.
package browsertest
