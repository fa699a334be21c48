// Package capture moves wires to and from files. It writes VCD, sigrok sessions, WaveDrom and tables of transfers. It
// reads VCD, sigrok and DSView sessions, Saleae's binary export, and CSV.
//
// [Open] reads a file's header and wires its channels to the links that their names suggest. The [Reader] then gives
// the levels of those links a slice at a time, so its memory does not grow with the file. It knows the names of wires
// and nothing of what they mean: run.Replay feeds the decoders.
//
// Four words recur. A signal is one bit of the file, and a channel is a name for one. A wire belongs to a link, and a
// probe puts a channel on a wire. A draft is a link that may still lack wires.
//
// The weak spot is a file that does not state its sample rate. That is then inferred from where its edges lie, and a
// simulation on a coarse grid passes for a slow analyser.
package capture
