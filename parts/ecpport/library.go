package ecpport

import "embed"

// libraries holds the Starlark drivers that scripts can load for this part.
//
//go:embed *.star
var libraries embed.FS
