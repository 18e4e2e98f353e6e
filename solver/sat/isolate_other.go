//go:build !unix

package sat

import "os/exec"

func isolate(*exec.Cmd) {}
