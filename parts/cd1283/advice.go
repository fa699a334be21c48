package cd1283

import "github.com/strobe/strobe/parts/part"

var advice = part.Advice{
	"async-dma":                    "Set AsyncDMA in PACR.",
	"count-outside-ecp":            "Set RLEen in PFCR only while the host is in ECP with RLE.",
	"data-error":                   "Test the holding register's status before each access.",
	"manual-outside-compatibility": "Set ManMd only in compatibility mode.",
	"narrow-access":                "Reach DMABUF 16 bits at a time.",
	"not-ready":                    "After a reset, wait until GFRCR is not 0.",
	"stray-eosrr":                  "Write EOSRR once, at the end of a service that began with an acknowledge cycle.",
	"turn-without-reset":           "Set FIFOres in the write that changes DMAdir, and clear it in the next.",
	"write-disabled":               "Set PFCR up, with FIFOres clear, before writing data.",
	"write-only":                   "Keep a copy of the register in memory.",
	"wrong-channel":                "Write AER first.",
}
