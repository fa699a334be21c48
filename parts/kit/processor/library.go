package processor

import "embed"

// Libraries holds interrupts.star, which lets one driver handle interrupts on either processor.
//
//go:embed *.star
var Libraries embed.FS
