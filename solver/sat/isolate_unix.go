//go:build unix

package sat

import (
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group of its own. Ctrl-C then reaches only
// us, and stopping a wrapper script stops the solver behind it too.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
