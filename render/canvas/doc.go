// Package canvas paints a display list with Ebitengine, in a browser.
//
// Ebitengine's own shapes and text cost a draw call each. Here every shape is a pair of triangles, and one shader
// feathers a box's edge or looks a letter up in an atlas, so a frame is a few calls.
package canvas
