//go:build !unix

package remote

import "os/exec"

// On Windows, python3 may be a mere link to the store.
var pythonNames = []string{"python", "python3"}

func ownGroup(*exec.Cmd) {}

// killGroup fails only if nothing is left to kill.
func killGroup(cmd *exec.Cmd) { _ = cmd.Process.Kill() }
