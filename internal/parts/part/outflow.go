package part

// OutflowColumn is a second [FlowColumn], for a part that queues what it sends apart from what it receives.
const OutflowColumn = "bytes.sent"

// Outflow makes the record of the bytes on their way to the part's cable.
func (e *Env) Outflow() Flow { return Flow{e.Scope, e.Column(OutflowColumn)} }

// FIFOPushes has an entry for each slot that has entered the part's FIFO.
const FIFOPushes = fifoPushes
