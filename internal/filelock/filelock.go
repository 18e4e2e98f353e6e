// Package filelock keeps two processes from writing one file.
package filelock

import (
	"errors"
	"fmt"
	"os"
)

// ErrBusy says that another process has the file.
var ErrBusy = errors.New("another run is writing it")

// Open opens or creates a file, and locks it until it is closed or the process ends.
func Open(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err == nil && held(file) {
		_ = file.Close()
		return nil, fmt.Errorf("%s: %w", path, ErrBusy)
	}
	return file, err
}
