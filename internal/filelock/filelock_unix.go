//go:build unix

package filelock

import (
	"errors"
	"os"
	"syscall"
)

// held takes the lock, or reports that another process has it. A file system
// without locks counts as free.
func held(file *os.File) bool {
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
