// Package render turns a run and a view of it into a display list. It reads only the trace, so any moment can be
// drawn at once, and looking never changes a run.
//
// There are three pictures. A [Scene] is the bench, whose parts and links a [Layout] has placed. [Waves] is the
// waveforms, with a row for each chosen [Signal], and the strip that shows the whole run. A [Miniature] is a bench
// drawn small, for runs that play side by side. A part draws its own face, and a bus its own links.
//
// The whole list is made again for each frame. Only what would mean reading a long stretch of the trace is kept
// between frames. Drawing also finds the byte under the pointer, so a hover is known only after a picture.
package render
