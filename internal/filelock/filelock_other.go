//go:build !unix

package filelock

import "os"

func held(*os.File) bool { return false }
