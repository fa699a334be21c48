// Package canvas paints a display list with Ebitengine, in a browser.
//
// Ebitengine's own shapes and text cost a draw call each. Here every shape is a pair of triangles, and one shader
// feathers a box's edge, repeats a dot, or reads a letter or a picture. So a frame is one batch, with a draw call for
// each clip, unless it has several pictures.
//
// The browser rasterises each letter when it is first shown at a size, so a frame at a new zoom of the bench is slower.
package canvas
