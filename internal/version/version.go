// Package version names the build.
package version

import "runtime/debug"

// stamped is set by the Makefile through the linker.
var stamped string

// String is the release or commit that the program was built from, if that is known.
func String() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if module.Path == "github.com/lambdaloss/lambdaloss" && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "development"
}
