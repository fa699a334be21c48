// Package addressspace keeps the command within a limit on its address space, such as `ulimit -v` sets.
//
// Starlark reserves 4 GiB of addresses as it starts, to make small integers faster, and does without if it cannot. Under a
// tight limit the heap needs those addresses more. This package's init makes the reservation fail, and [Settle] undoes
// what it did. Go starts the packages in the order of their paths, which puts this one before Starlark.
package addressspace
