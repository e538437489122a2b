//go:build unix

package remote

import (
	"os/exec"
	"syscall"
)

var pythonNames = []string{"python3", "python"}

// ownGroup lets one signal end the child and all that it starts.
func ownGroup(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// killGroup fails only if nothing is left to kill.
func killGroup(cmd *exec.Cmd) { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
