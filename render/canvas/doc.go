// Package canvas paints a display list with Ebitengine, in a browser.
//
// Ebitengine's own shapes and text cost a draw call each. Here every shape is a pair of triangles, and one shader
// feathers a box's edge, repeats a dot, or looks a letter up in an atlas. So a frame has a draw call for each clip and
// each picture.
//
// The browser rasterises each letter when it is first shown at a size, so a frame at a new zoom of the bench is slower.
package canvas
