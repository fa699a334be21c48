package wd9914

import "github.com/strobe/strobe/parts/part"

var advice = part.Advice{
	"aux-spacing":           "Leave five clocks between auxiliary commands.",
	"aux-unknown":           "Check the command's code, and that D0 is wired as the top bit.",
	"not-system-controller": "Make this chip the system controller, or leave IFC and REN to the one that is.",
	"overwritten":           "Wait for BO before each write of DataOut.",
	"push-pull-poll":        "Keep PE low during a parallel poll.",
	"short-t1":              "Use the long T1, or raise PE for push-pull drivers.",
}
