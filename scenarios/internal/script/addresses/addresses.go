// Package addresses keeps Starlark from reserving 4 GB of address space where a limit, such
// as a cluster's ulimit -v, leaves little. Starlark then runs a little slower, and as rightly.
//
// Starlark makes the reservation as it is initialized, and has no switch for it. Go initializes
// packages in the order of their paths once their imports are, so this one comes first as long
// as it imports only what Starlark does.
package addresses

// restore undoes what this package's initialization did.
var restore = func() {}

// Restore must be called once Starlark is initialized.
func Restore() { restore() }
